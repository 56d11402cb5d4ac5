import { checkRegistry } from "../src/doctor/registry";

// The system's grammar is found wherever the registry is, so only a stand-in can take it away.
jest.mock("@vkstrata/registry", () => {
  const real = jest.requireActual("@vkstrata/registry");
  return { ...real, findRegistry: () => ({ ...real.findRegistry(), spirvGrammar: undefined }) };
});

test("a machine without the SPIR-V grammar is told its package", () => {
  expect(checkRegistry()).toContainEqual(
    expect.objectContaining({ id: "registry.no-grammar", fix: expect.stringContaining("spirv-headers") }),
  );
});
