import { readFileSync } from "node:fs";
import { CoverageTable, exportCaptures, formatSummary, readCoverage, summarize, verdictOf } from "../src";
import { at, LIGHT, PREAMBLE, ran, shader, stripped } from "./shaders";
import { finding, useCaptures } from "./support";

const { path, capture } = useCaptures();

async function lcovOf(...runs) {
  const warnings: string[] = [];
  const onWarning = (text) => warnings.push(text);
  await exportCaptures(
    runs.map((records) => capture(records)),
    { format: "lcov", out: path("out.info"), onWarning },
  );
  const text = readFileSync(path("out.info"), "utf8");
  const all = (key) =>
    text.split("\n").flatMap((line) => (line.startsWith(`${key}:`) ? line.slice(key.length + 1) : []));
  return { text, warnings, all };
}
const named = (hash, name, text = LIGHT) => shader(hash, { files: [{ name, text }] });

test("the summary has each run's coverage, and that of all runs", async () => {
  const left = capture([shader("0x1"), ran("0x1", 2, 0), shader("0x1"), ran("0x1", 1, 0)]);
  const one = formatSummary(await summarize([left]));
  expect(one).toContain(
    "Shader coverage: 4 of 5 lines (80%), 3 of 4 blocks (75%), 1 of 2 branch ways (50%) in 1 shader\n",
  );
  expect(one).not.toContain("all captures");
  expect(formatSummary(await summarize([left, capture([shader("0x1"), ran("0x1", 0, 5)])]))).toContain(
    "Shader coverage of all captures: 5 of 5 lines (100%), 4 of 4 blocks (100%), 2 of 2 branch ways (100%) in 1 shader\n",
  );
  expect(formatSummary(await summarize([capture([]), capture([])]))).not.toContain("overage");
});

test("LCOV sums increments and runs", async () => {
  const { text, warnings } = await lcovOf(
    [shader("0x1"), ran("0x1", 2, 0), shader("0x1"), ran("0x1", 1, 0)],
    [shader("0x1"), ran("0x1", 4, 0)],
  );
  expect(text.split("\n")).toEqual([
    ...["TN:", "SF:light.frag", "BRDA:4,0,0,7", "BRDA:4,0,1,0", "BRF:2", "BRH:1"],
    ...["DA:3,7", "DA:4,7", "DA:5,7", "DA:7,0", "DA:9,7", "LF:5", "LH:4", "end_of_record", ""],
  ]);
  expect(warnings).toEqual([]);
});

test("a line of several blocks counts as its busiest, and a branch that was never reached has a dash", async () => {
  const blocks = [{ lines: at(4), branch: at(4)[0] }, { lines: at(4), branch: at(4)[0] }, { lines: at(4) }];
  const { all } = await lcovOf([shader("0x1", { blocks }), ran("0x1", 0, 3)]);
  expect(all("DA")).toEqual(["4,3"]);
  expect(all("BRDA")).toEqual(["4,0,0,0", "4,0,1,3", "4,1,0,-", "4,1,1,-"]);
});

test("shaders of one file add up, whatever its preamble, BOM and line endings", async () => {
  const saved = `${PREAMBLE.replace("100", "110")}\uFEFF${LIGHT.replaceAll("\n", "\r\n")}`;
  const { all } = await lcovOf([shader("0x1"), named("0x2", "light.frag", saved), ran("0x1", 1, 0), ran("0x2", 0, 2)]);
  expect(all("SF")).toEqual(["light.frag"]);
  expect(all("BRDA")).toEqual(["4,0,0,1", "4,0,1,2"]);
});

test("files with one name and different texts stay apart, under names that do not depend on the order", async () => {
  const runs = [
    [shader("0x1"), ran("0x1", 1, 0)],
    [named("0x2", "light.frag", LIGHT.replace("8.0", "9.0")), ran("0x2", 0, 2)],
  ];
  const { all, text } = await lcovOf(...runs);
  expect(new Set(all("SF")).size).toBe(2);
  for (const name of all("SF")) expect(name).toMatch(/^light\.frag#[\da-f]{12}$/);
  expect(all("LH")).toEqual(["4", "4"]);
  expect((await lcovOf(...runs.toReversed())).text).toBe(text);
});

test("no name breaks the format", async () => {
  const { all, text } = await lcovOf([named("0x1", "a\nend_of_record\r\nDA:1,9"), named("0x2", " ")]);
  expect(all("SF")).toEqual(["a\\nend_of_record\\u000d\\nDA:1,9", "shader-0x2"]);
  expect(text.match(/^end_of_record$/gm)).toHaveLength(2);
});

test("LCOV says what it leaves out", async () => {
  const { all, warnings } = await lcovOf([shader("0x1"), stripped("0xabc"), ran("0xabc", 1, 1), ran("0x7", 1, 1)]);
  expect(all("SF")).toEqual(["light.frag"]);
  expect(warnings).toEqual([
    expect.stringContaining("counts of 1 shader, past the size limit or without a shader record"),
    expect.stringContaining("1 shader without source lines (0xabc). Compile with -g"),
  ]);
  expect(await lcovOf([])).toMatchObject({ text: "", warnings: [expect.stringContaining("no coverage")] });
});

test("past the limits a shader is left out, and a shared text counts once", async () => {
  const file = capture([shader("0x1"), shader("0x2"), named("0x3", "other", "x"), stripped("0x4"), stripped("0x5")]);
  const limits = { characters: (PREAMBLE + LIGHT).length, entries: 11 + 11 + 5 };
  const table = await readCoverage([file], {}, new CoverageTable(limits));
  expect(table.shaders().map(({ hash }) => hash)).toEqual(["0x1", "0x2", "0x4"]);
  expect(table.missingHashes()).toEqual(["0x3", "0x5"]);
});

test("a finding of shader-check keeps its source line in the summary, and is an error in a shader", async () => {
  const message = 'the compute shader reads element 9 of "values", which has 4, at sum.comp:7: "total += values[i];"';
  const records = [
    finding("STRATA-shader-buffer-bounds", { layer: "shader-check", command: "vkCmdDispatch", message }),
  ];
  const summary = await summarize([capture(records)]);
  expect(formatSummary(summary)).toContain(
    `  error STRATA-shader-buffer-bounds (shader-check, in frame 0)\n    vkCmdDispatch: ${message}\n`,
  );
  expect(verdictOf(summary.processes[0]).headline).toBe("1 error in shaders");
});
