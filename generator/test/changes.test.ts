import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compareReleases, formatChanges, loadProject } from "@vkstrata/generator";
import { compareRules } from "../src/changes/compare-rules";
import { inputFor, scratchFolder } from "./support/releases";

const scratch = scratchFolder();
const installed = inputFor("installed");
const { commands, structs } = installed.vk;

/** The installed release, with commands added or replaced. */
function release(changed, more = {}) {
  const all = { ...commands, ...changed };
  const aliases = { ...installed.vk.aliases };
  for (const { name, alias } of Object.values(changed)) if (alias) aliases[name] = alias;
  return {
    ...installed,
    vk: { ...installed.vk, headerVersionComplete: "9.9.9", commands: all, aliases, ...more },
  };
}

const like = (model, name, more = {}) => ({ [name]: { ...commands[model], name, aliases: [], ...more } });

function layer(members, files = {}) {
  const directory = mkdtempSync(join(scratch, "layer-"));
  const config = `export default { name: "mine", description: "Mine", ${members} };`;
  for (const [path, text] of Object.entries({ "layer.config.ts": config, ...files })) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), text);
  }
  return loadProject(directory);
}

const next = release({
  ...like("vkCmdDraw", "vkCmdDrawStars"),
  ...like("vkCmdDraw", "vkCmdPaint", { availability: "VK_EXT_paint" }),
  ...like("vkCmdSetLineWidth", "vkCmdSetBrush"),
  ...like("vkCmdSetLineWidth", "vkCmdSetEasel"),
  // A promotion: the old name becomes an alias.
  ...like("vkCmdSetLineStippleEXT", "vkCmdSetDashes", { aliases: ["vkCmdSetLineStippleEXT"] }),
  ...like("vkCmdSetLineStippleEXT", "vkCmdSetLineStippleEXT", { alias: "vkCmdSetDashes" }),
});
const HOOKS = `hooks: [
  "onWorkloadSubmitted", "vkCmdSetLineStippleEXT", { command: "vkCmdSetBrush", optional: true },
  { name: "onAction", commands: ({ tasks }) => tasks.includes("action") },
  { name: "onStipple", commands: ({ name }) => name.endsWith("LineStippleEXT") },
]`;

test("each new command comes with the hooks that caught it, and how", async () => {
  const changes = compareReleases(installed, next, [await layer(HOOKS)]);
  const caught = changes.added.map(({ name, hooks }) => [name, hooks.map(({ hook, by }) => `${hook} ${by}`)]);
  expect(Object.fromEntries(caught)).toEqual({
    vkCmdDrawStars: ["onAction predicate", "command-stream.onDraw predicate"],
    vkCmdPaint: ["onAction predicate"],
    vkCmdSetBrush: [" name"],
    vkCmdSetDashes: [" alias"],
    vkCmdSetEasel: [],
  });
  expect(changes.untracked).toEqual([{ name: "vkCmdPaint", origin: "VK_EXT_paint" }]);
  expect(changes.layers[0]).toMatchObject({
    lost: [{ command: "vkCmdSetLineStippleEXT", hook: "onStipple" }],
    gained: [],
  });
  expect(formatChanges(changes, "short")).toBe(
    `From Vulkan ${installed.vk.headerVersionComplete} to 9.9.9: 4 new commands, 1 new name of known commands

Hooks that no longer catch a command that is still there
  mine  onStipple  vkCmdSetLineStippleEXT

New action commands that no tracker knows, and that are no workloads in mine
  vkCmdPaint  VK_EXT_paint

New commands and names, by the layers that hook them
  mine     1 by name       vkCmdSetBrush
           1 by alias      vkCmdSetDashes
           2 by predicate  vkCmdDrawStars, vkCmdPaint
  no hook  1               vkCmdSetEasel
`,
  );
  expect(formatChanges(changes, "whole")).toMatch(
    /vkCmdSetDashes \(.*another name of vkCmdSetLineStippleEXT\)\n +mine: /,
  );
});

test("the way back tells what was removed, and what the layer cannot do without", async () => {
  const needy = await layer(`hooks: ["vkCmdPaint", { name: "onSet", commands: ["vkCmdSetDashes", "vkCmdSetScissor"] }],
    needs: { extensions: ["VK_EXT_paint"], features: ["painting"] }`);
  const changes = compareReleases(next, installed, [needy]);
  expect(changes.added).toEqual([]);
  expect(changes.removed.filter(({ hooks }) => hooks.length > 0).map(({ name }) => name)).toEqual([
    "vkCmdPaint",
    "vkCmdSetDashes",
  ]);
  expect(changes.layers[0]).toMatchObject({
    lacks: ["vkCmdPaint", "vkCmdSetDashes", "VK_EXT_paint", "painting"],
    lost: [],
  });
  expect(formatChanges(changes, "short").split("\n\n")[1]).toMatch(/cannot be generated\n +mine +needs +vkCmdPaint/);
});

test("a release that changes nothing for the layers gives no text", async () => {
  expect(formatChanges(compareReleases(installed, release({}), [await layer(HOOKS)]), "short")).toBeUndefined();
});

test("the short form stays short, and the whole form has every name", async () => {
  const names = Array.from({ length: 200 }, (_, index) => `vkCmdPaint${index}X`);
  const many = release(Object.assign({}, ...names.map((name) => like("vkCmdDraw", name))));
  const changes = compareReleases(installed, many, [await layer(HOOKS)]);
  const lines = formatChanges(changes, "short").split("\n");
  expect(lines.length).toBeLessThan(20);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(120);
  expect(lines).toContain("  … and 194 more");
  expect(new Set(formatChanges(changes, "whole").match(/vkCmdPaint\d+X/g))).toEqual(new Set(names));
});

test("a new pointer without an erratum is named", () => {
  const members = structs.VkSubmitInfo.members.map((each) => ({
    ...each,
    noAutoValidity: each.name === "pCommandBuffers",
  }));
  const future = release({}, { structs: { ...structs, VkSubmitInfo: { ...structs.VkSubmitInfo, members } } });
  expect(compareReleases(installed, future, []).unread).toEqual(["VkSubmitInfo.pCommandBuffers"]);
});

test("a rule on an absent command is left out one way, and newly in the other", async () => {
  const rule = `import { must, on } from "@vkstrata/rules";
on("vkCmdPaint", ({ vertexCount }) => { must("HOUSE-paint", vertexCount > 0); });`;
  const ruled = await layer(`rules: { writtenFor: "8.8.8" }`, { "rules/paint.ts": rule });
  expect(formatChanges(compareReleases(next, installed, [ruled]), "short")).toContain(
    "Rules left out: mine, 1 ID\n  paint.ts:2: there is no command or struct vkCmdPaint\n",
  );
  expect(compareReleases(installed, next, [ruled]).layers[0].rules).toMatchObject({
    leftOut: [],
    newlyIn: [expect.stringMatching(/^paint\.ts:2:/)],
    gainedIds: ["HOUSE-paint"],
  });
});

test("an ID that is only spelt otherwise is no news, and nor is a rule that stays out for another reason", () => {
  const from = { checked: { "VUID-a-x-00001": "a.ts:1", "VUID-b-x-00001": "a.ts:1" }, leftOut: ["a.ts:9: no X"] };
  const to = { checked: { "VUID-aKHR-y-00001": "a.ts:1" }, leftOut: ["a.ts:9: no Y"] };
  const { lostIds, ...rest } = compareRules(from, to);
  expect(lostIds).toHaveLength(1);
  expect(rest).toEqual({ gainedIds: [], leftOut: ["a.ts:9: no Y"], newlyIn: [] });
});
