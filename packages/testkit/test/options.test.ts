import { buildPaths } from "@vkstrata/builder";
import { createWorld, openGpu, startApp } from "@vkstrata/testkit";

afterEach(() => jest.restoreAllMocks());

test("a misspelt option is refused, with the nearest one", () => {
  for (const open of [createWorld, startApp, openGpu])
    expect(() => open({ layer: ["timeline"] })).toThrow('no option "layer". Did you mean "layers"?');
  expect(() => openGpu({ app: startApp(), feature: [] })).toThrow('Did you mean "features"?');
});

test("beside an app, a world's option may only repeat what its world has", () => {
  const options = { layers: ["timeline"], settings: { remote_token: "a" }, apiVersion: "1.2" };
  const app = startApp(options);
  const defaults = { driver: ["lavapipe"], loader: "system", display: false, settings: {}, env: undefined };
  for (const same of [options, defaults]) expect(openGpu({ ...same, app }).app).toBe(app);
  const others = { layers: ["test-layer"], settings: { remote_token: "b" }, driver: "test", display: true };
  for (const [key, value] of [...Object.entries(others), ["layers", []]])
    expect(() => openGpu({ app, [key]: value })).toThrow(`\`${key}\` differs`);
});

test.each(["layers", "availableLayers"])("with `sanitize`, a plain build is refused among %s", (key) => {
  jest.replaceProperty(process, "env", { ...process.env, VKSTRATA_LAYER_BUILD_DIR: buildPaths().root });
  expect(() => createWorld({ sanitize: "thread", [key]: ["timeline"] })).toThrow("has no thread sanitizer");
});
