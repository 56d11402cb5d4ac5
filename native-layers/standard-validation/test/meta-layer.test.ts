import { existsSync } from "node:fs";
import { buildPaths, componentsOf, ensureBuilt, resolveProject } from "@vkstrata/builder";
import { layerEnvironment } from "@vkstrata/launcher";
import { openGpu } from "@vkstrata/testkit";
import { scratchFolder } from "../../../packages/builder/test/support/scratch";
import { activeTools, describeLoaders, vulkanName } from "../../runtime/test/conformance/support";

const META = "standard-validation";
const COMPONENTS = ["validation", "unique-handles"];

beforeAll(() => ensureBuilt([META, ...COMPONENTS, "timeline"].map((name) => resolveProject(name))), 600_000);

describeLoaders((loader) => {
  test.each(["create-info", "VK_INSTANCE_LAYERS"])("%s turns both layers on, in order", (enableBy) => {
    expect(activeTools(openGpu({ loader, layers: [META], enableBy }))).toEqual(COMPONENTS.map(vulkanName));
  });
});

// AddressSanitizer holds freed memory back, so that lavapipe cannot reuse it.
describe.each(process.env.VKSTRATA_SANITIZE ? ["test"] : ["test", "lavapipe"])("on the %s driver", (driver) => {
  /** Uses a destroyed event when the driver has given its value to another. */
  function useAfterFree(layer) {
    const gpu = openGpu({ layers: [layer], driver });
    if (driver === "test") gpu.app.driver.reuseHandles("VkEvent");
    const stale = Array.from({ length: 20 }, () => gpu.vk.vkCreateEvent());
    for (const event of stale) gpu.vk.vkDestroyEvent({ event });
    const fresh = stale.map(() => gpu.vk.vkCreateEvent());
    gpu.vk.vkSetEvent({ event: stale.find((event) => fresh.includes(event)) ?? stale[0] });
    return gpu;
  }

  test("use after free is caught, which validation alone misses", () => {
    expect(useAfterFree(META)).toHaveReported("VUID-vkSetEvent-event-parameter");
    expect(useAfterFree("validation")).toHaveReportedNothing();
  });
});

test("it has components and no library", async () => {
  expect((await componentsOf(resolveProject(META))).map(({ name }) => name)).toEqual(COMPONENTS);
  expect(existsSync(buildPaths().library(META))).toBe(false);
});

test("--layers keeps unique-handles last, and --set reaches a component", async () => {
  const settings = ["validation.duplicate_message_limit=1"];
  const { variables } = await layerEnvironment({ layers: [META, "timeline"], settings, env: {}, out: scratchFolder() });
  expect(variables).toMatchObject({
    VK_INSTANCE_LAYERS: ["validation", "timeline", "unique-handles"].map(vulkanName).join(":"),
    VK_STRATA_VALIDATION_DUPLICATE_MESSAGE_LIMIT: "1",
  });
});

test.each([
  ['components: ["timeline"], hooks: ["vkCmdDraw"]', "Move hooks to another layer"],
  ['components: ["both"]', "both is among its own components"],
  ['components: ["timelin"]', "Did you mean"],
])("a meta-layer with %s is refused", async (keys, complaint) => {
  const folder = scratchFolder({ "layer.config.ts": `export default { name: "both", description: "Both", ${keys} };` });
  await expect(componentsOf(resolveProject(folder))).rejects.toThrow(complaint);
});
