import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { loadProject, scaffoldLayer } from "@vkstrata/generator";
import { loadModel } from "@vkstrata/model";
import { findRegistry } from "@vkstrata/registry";
import { reference } from "../../tools/setup/reference";
import { cString } from "../src/c-string";

const newest = reference("registries/1.4.359");
const scratch = mkdtempSync(join(tmpdir(), "vkstrata-layer-"));
const installed = loadModel({ supplements: true });
afterAll(() => rmSync(scratch, { recursive: true }));

const configOf = (members) =>
  `import { defineLayer, defineModule } from "@vkstrata/generator";\nexport default defineLayer({ name: "mine", description: "Mine é",\n${members} });\n`;

async function emitFrom(directory, vk = installed) {
  const { emitters } = await loadProject(directory);
  const files = emitters.flatMap((emitter) =>
    emitter.emit({ vk, registry: findRegistry(), projectDirectory: directory }),
  );
  return Object.fromEntries(files.map(({ path, text }) => [path, text]));
}

function emit(source, vk) {
  const directory = mkdtempSync(join(scratch, "layer-"));
  writeFileSync(join(directory, "layer.config.ts"), source);
  return emitFrom(directory, vk);
}

const hooksOf = (files, command) =>
  [...new RegExp(`::Hook ${command}\\[\\] = \\{([^}]*)`).exec(files["entry_points.cpp"])[1].matchAll(/&(.*),/g)].map(
    ([, hook]) => hook.replaceAll("strata::", ""),
  );

test("a call passes the outer modules, the layer's own in their order, its hooks, and then the trackers", async () => {
  const own = (name) => `defineModule({ name: "${name}", hooks: ["vkQueueSubmit"] })`;
  const files = await emit(configOf(`uses: [${own("b")}, "command-stream", ${own("a")}], hooks: ["vkQueueSubmit"]`));
  const owners = hooksOf(files, "vkQueueSubmit").map((hook) => /(\w+)::/.exec(hook)?.[1]);
  expect(owners).toEqual([
    "queue_locks",
    "submit_guard",
    "frames",
    "b",
    "a",
    "hooks",
    "labels",
    "command_stream",
    "hiding",
  ]);
});

test("a predicate chooses commands, and each gets an entry point for every name", async () => {
  const files = await emit(
    configOf(`hooks: [{ name: "onAction", commands: (each) => each.tasks.includes("action") }]`),
  );
  expect(hooksOf(files, "vkCmdDrawIndirectCount")).toEqual(["viaGroup<hooks::onAction>"]);
  expect(files["entry_points.cpp"]).toContain("case Command::vkCmdDrawIndirectCountAMD:");
  expect(files["entry_points.cpp"]).not.toMatch(/vkCmdSetViewport|vkQueueSubmit/);
});

test("the manifest and the reference describe the settings", async () => {
  const mode = `mode: { type: "choice", choices: ["a", "b"], default: "b", description: "x | <y>" }`;
  const files = await emit(configOf(`settings: { ${mode} }, defaults: { capture_dir: "out" }`));
  expect(JSON.parse(files["manifests/VkLayer_strata_mine.json"]).layer.features.settings).toMatchObject([
    { key: "mode", env: "VK_STRATA_MINE_MODE", type: "ENUM", default: "b", flags: [{ key: "a" }, { key: "b" }] },
    { key: "capture_dir", type: "SAVE_FOLDER", default: "out" },
    ...["remote", "remote_token", "remote_buffer_kib"].map((key) => ({ key })),
  ]);
  expect(files["settings.md"]).toContain("| `mode` | `a`, `b` | `b` | x \\| \\<y> |");
});

test("a key, choice or module that is a word of C++ gets an underscore, and code in a description stays as it is", async () => {
  const assert = `assert: { type: "choice", choices: ["thread_local", "not_eq"], default: "not_eq", description: "As \`<a>|b\`" }`;
  const files = await emit(configOf(`settings: { ${assert} }, uses: [defineModule({ name: "new" })]`));
  expect(files["hooks.h"]).toMatch(/\{ thread_local_, not_eq_ \}[^]*AssertChoice assert_;/);
  expect(files["modules/new.h"]).toContain("namespace strata::new_ {");
  expect(files["settings.md"]).toContain("As `<a>\\|b` |");
});

const withEvent = (module, name, parameters = {}, doc = "") =>
  `defineModule(${JSON.stringify({ name: module, events: [{ name, parameters, doc }] })})`;
const flag = `{ type: "boolean", default: true, description: "x" }`;

test("an event's doc stays a comment", async () => {
  const files = await emit(configOf(`uses: [${withEvent("a", "onTick", {}, "One\nint two; \\")}], hooks: ["onTick"]`));
  for (const header of ["hooks.h", "modules/a.h"]) expect(files[header]).toContain("/// One int two;\nvoid onTick();");
});

test("modules may share an event, and have keys that would collide within one", async () => {
  const uses = [
    withEvent("a", "onTick"),
    withEvent("d", "onFrameEnd", { queue: "Queue&", frame: "uint64_t" }),
    withEvent("b", "onTick"),
    `{ name: "c", settings: { level2: ${flag} } }`,
  ];
  const files = await emit(configOf(`uses: [${uses}], hooks: ["onTick"], settings: { level_2: ${flag} }`));
  expect(files["entry_points.cpp"].match(/::hooks::onTick\(/g)).toHaveLength(2);
  for (const header of ["hooks.h", "modules/c.h"]) expect(files[header]).toContain("bool level2;");
});

test.each([
  ["a|b", "`a\\|b`"],
  ["a\r\nb", '`"a\\r\\nb"`'],
  [", ", '`", "`'],
  ["`a``b", "``` `a``b ```"],
])("the default %j stays in its cell", async (text, shown) => {
  const setting = JSON.stringify({ type: "text", default: text, description: "x" });
  const files = await emit(configOf(`settings: { word: ${setting} }`));
  expect(files["settings.md"].split("\n")).toContain(`| \`word\` | text | ${shown} | x |`);
});

test.each([
  ["a".repeat(255), "a".repeat(255)],
  ["é".repeat(200), "é".repeat(127)],
  ["😀".repeat(100), "😀".repeat(63)],
])("a description is cut between characters to fit Vulkan's buffer (%#)", async (description, kept) => {
  const files = await emit(`export default ${JSON.stringify({ name: "mine", description })};`);
  expect(JSON.parse(files["manifests/VkLayer_strata_mine.json"]).layer.description).toBe(kept);
  expect(files["description.cpp"]).toContain(`.description = ${cString(kept)},`);
});

test.each([
  ["a byte-order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
])("a config saved with %s gives the same files", async (_, save) => {
  const source = configOf(`hooks: ["vkCmdDraw"]`);
  expect(await emit(save(source))).toEqual(await emit(source));
});

test.each([
  [`hooks: ["vkCmdDarw"]`, /no command "vkCmdDarw". Did you mean "vkCmdDraw"\?/],
  [`hooks: ["onFrameEnded"]`, /Did you mean "onFrameEnd"\?/],
  [`hooks: ["vkGetDeviceProcAddr"]`, /cannot be hooked/],
  [`hooks: ["vkQueueSubmit2", "vkQueueSubmit2KHR"]`, /are one command, and a hook covers aliases/],
  [`hooks: [42]`, /hooks.0: give the name of a command or event/],
  [`hoks: []`, /no key "hoks". Did you mean "hooks"\?/],
  [`uses: ["mesages"]`, /no module "mesages". Did you mean "messages"\?/],
  [`uses: [defineModule({ name: "frames" })]`, /a module "frames" already/],
  [`provides: ["VK_EXT_frame_boundry"]`, /Did you mean "VK_EXT_frame_boundary"\?/],
  [`needs: { features: ["timelineSemaphores"] }`, /Did you mean "timelineSemaphore"\?/],
  [`needs: { features: ["meshShader"] }`, /Write "VkPhysicalDeviceMeshShaderFeatures\w+.meshShader" or/],
  [`needs: { features: ["drawIndirectCount"] }`, /List the extension that it came from/],
  [`settings: { myKey: { type: "boolean", default: true, description: "x" } }`, /in lower case, with underscores/],
  [`settings: { n: { type: "integer", min: 1, default: 0, description: "x" } }`, /settings.n: the default is outside/],
  [`settings: { capture_dir: { type: "text", default: "", description: "x" } }`, /has a setting capture_dir too/],
  [`settings: { level_2: ${flag}, level2: ${flag} }`, /level_2 and level2 are both level2 in C\+\+. Rename one/],
  [
    `settings: { a: { type: "choice", choices: ["new", "new_"], default: "new", description: "x" } }`,
    /new and new_ are both new_ in C\+\+/,
  ],
  [`uses: [${withEvent("a", "onFrameEnd")}]`, /frames module has an event onFrameEnd already/],
  [`uses: [${withEvent("a", "onTick")}, ${withEvent("b", "onTick", { n: "int" })}]`, /a module has an event onTick/],
  [`defaults: { capture_dir: 3 }`, /defaults.capture_dir:\n.*expected string/],
  [`hooks: [,,(]`, /layer.config.ts:3: /],
  [`hooks: [undeclared]`, /layer.config.ts: undeclared is not defined/],
])("%s is refused with its fix", async (members, message) => {
  await expect(emit(configOf(members))).rejects.toMatchObject({
    name: "UserError",
    message: expect.stringMatching(message),
  });
});

test("a config without a default export is refused", async () => {
  await expect(emit("")).rejects.toThrow(/exports nothing/);
});

test.each([
  ["My_Layer", /such as "my-layer"/],
  ["9", /such as "my-layer"/],
  ["timeline", /has a "timeline" already/],
])("%s cannot be scaffolded, and nothing is written", (name, message) => {
  expect(() => scaffoldLayer(join(scratch, name), { takenNames: ["timeline"] })).toThrow(message);
  expect(existsSync(join(scratch, name))).toBe(false);
});

(newest.lack ? test.skip : test)(
  `each command of 1.4.359 is at most one kind of workload${newest.lack ? ` (skipped: ${newest.lack})` : ""}`,
  async () => {
    const vk = loadModel({ registry: newest.path, supplements: true });
    const files = await emitFrom(resolve(__dirname, "../../native-layers/timeline"), vk);
    const recorded = [...files["entry_points.cpp"].matchAll(/::Hook (vkCmd\w+)\[\]/g)].map(([, command]) => command);
    const kinds = Object.fromEntries(
      recorded.map((name) => [
        name,
        hooksOf(files, name).flatMap((hook) => /command_stream::hooks::(on\w+)/.exec(hook)?.[1] ?? []),
      ]),
    );
    expect(Object.entries(kinds).filter(([, found]) => found.length > 1)).toEqual([]);
    expect(kinds).toMatchObject({
      vkCmdDrawMeshTasksEXT: ["onDraw"],
      vkCmdCopyMemoryToImageIndirectKHR: ["onImageTransfer"],
      vkCmdCopyMemoryIndirectKHR: ["onBufferTransfer"],
      vkCmdCopyMemoryToMicromapEXT: ["onStructureTransfer"],
      vkCmdEndRendering2KHR: ["onPassEnd"],
    });
  },
);
