import { describeWith } from "@vkstrata/testkit";
import { at, LIGHT, PREAMBLE, ran, shader, stripped } from "../../analysis/test/shaders";
import { finding, useCaptures } from "../../analysis/test/support";
import { buildReport, writeReport } from "../src";
import { useBrowser } from "./browser";

const { path, capture } = useCaptures();
const coverageOf = async (records, limits = {}) => (await buildReport([capture(records)], { limits })).coverage;
const counted = ({ rows }) => rows.flatMap(({ text, count }) => (count === undefined ? [] : [[text.trim(), count]]));

test("counts stand beside the lines that the debug information means", async () => {
  const { listings } = await coverageOf([shader("0x1"), ran("0x1", 3, 0)]);
  expect(listings[0].rows[0]).toEqual({ number: 1, text: "#version 450" });
  expect(counted(listings[0])).toEqual([
    ["void main() {", 3],
    ["if (gl_FragCoord.x < 8.0) {", 3],
    ["color = vec4(1);", 3],
    ["color = vec4(0);", 0],
    ["}", 3],
  ]);
});

test("the source's own #line directives renumber it, and lead into other files", async () => {
  const text = `${PREAMBLE}#version 450\n#line 1\none();\n#line 40 "lib.glsl"\nforty();\n # line 3 "a.comp"\nthree();\n`;
  const files = [{ name: "a.comp", text }, { name: "lib.glsl" }];
  const blocks = [{ lines: at(1, 77) }, { lines: [{ file: 1, line: 40 }] }, { lines: at(3) }];
  const { listings } = await coverageOf([shader("0x1", { files, blocks }), ran("0x1", 2, 5)]);
  expect(listings.map((listing) => [listing.name, ...counted(listing)])).toEqual([
    ["a.comp", ["one();", 7], ["three();", 5], ["", 7]],
    ["lib.glsl", ["forty();", 2]],
  ]);
});

test("coverage is of all captures, even those past the report's limit", async () => {
  const files = [1, 2, 4].map((count) => capture([shader("0x1"), ran("0x1", count, 0)]));
  const { processes, coverage } = await buildReport(files, { limits: { processes: 2 } });
  expect(processes).toHaveLength(2);
  expect(coverage.listings[0].rows[3]).toMatchObject({ count: 7, branches: [[7, 0]] });
});

test("a listing past the limit keeps its tallies, and a note says so", async () => {
  const { listings, leftOut } = await coverageOf([shader("0x1"), stripped("0x2")], { coverageRows: 5 });
  expect(listings.map(({ rows }) => rows.length)).toEqual([0, 4]);
  expect(listings[0].tallies.lines).toEqual({ hit: 0, total: 5 });
  expect(leftOut).toEqual([expect.stringContaining("room for 5 lines and blocks, and leaves out those of 1 listing")]);
  expect(await coverageOf([])).toBeUndefined();
});

describeWith("chromium")("coverage in Chromium", () => {
  const open = useBrowser();

  test("source stays text, rows are marked, and a shader without source lists its blocks", async () => {
    const markup = "</script><img src=x onerror=alert(1)>";
    const files = [{ name: `<b>a</b>.frag`, text: LIGHT.replace("vec4(0);", `vec4(0); // ${markup}\u202e`) }];
    const message = 'the fragment shader writes NaN, at light.frag:5: "color = vec4(1);"';
    const records = [shader("0x1", { files }), ran("0x1", 1200, 0), stripped("0x2"), ran("0x2", 1, 2)];
    records.push(finding("STRATA-shader-output-not-finite", { layer: "shader-check", severity: "warning", message }));
    await writeReport([capture(records)], { out: path("report.html") });
    const page = await open(path("report.html"));
    const cells = (selector) => page.locator(`#coverage ${selector} td`).allTextContents();

    expect(await page.locator("nav").innerText()).toContain("Coverage");
    expect(await cells('[data-covered="partly"]')).toEqual([
      "4",
      "1,200",
      "1,200 / 0",
      "  if (gl_FragCoord.x < 8.0) {",
    ]);
    expect(await cells('[data-covered="no"]')).toEqual(["7", "0", "", `    color = vec4(0); // ${markup}\\u202e`]);
    expect(await page.locator("#coverage :is(img, b)").count()).toBe(0);
    expect(await page.locator("#findings").innerText()).toContain(message);

    await page.getByLabel("Filter files and shaders").fill("COMPUTE");
    await page.getByText("compute shader 0x2, main (no source)").click();
    await page.getByText("Block", { exact: true }).waitFor();
    expect(await cells("tbody tr:first-child")).toEqual(["0", "3", "1 / 2", ""]);
  });
});
