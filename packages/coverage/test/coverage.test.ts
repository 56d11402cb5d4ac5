import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { formatCoverage, measureCoverage } from "@vkstrata/coverage";
import { loadModel } from "@vkstrata/model";
import { testWith } from "@vkstrata/testkit";
import { scratchFolder } from "../../builder/test/support/scratch";

const CORE_IDS = resolve(__dirname, "../../../../shared/core-vuids.txt");
const [FILL, SIZE] = ["VUID-vkCmdFillBuffer-size-00026", "VUID-vkCmdFillBuffer-size-00028"];
const [POINTER, TYPE] = ["VUID-vkCreateBuffer-pBuffer-parameter", "VUID-VkSemaphoreTypeCreateInfo-sType-sType"];

const buildDirectory = scratchFolder({
  "validation/generated/rules.json": JSON.stringify({
    checked: { [FILL]: "a.ts:1", [SIZE]: "a.ts:1" },
    leftOut: ["b.ts:2: gone"],
  }),
  "coverage/a.json": JSON.stringify({ provoked: [FILL] }),
  "coverage/implicit.json": JSON.stringify({ provoked: [POINTER], reportedAs: { [TYPE]: "another" } }),
});

test("IDs are sorted by the rules and the tests' results", () => {
  const coverage = measureCoverage({ buildDirectory });
  expect(coverage.core).toMatchObject({ provoked: [FILL], unprovoked: [SIZE] });
  expect(coverage.core.missing).toContain("VUID-vkCmdFillBuffer-size-00027");
  expect(coverage.implicit).toMatchObject({ provoked: [POINTER], reportedOtherwise: [TYPE] });
  expect(formatCoverage(coverage)).toMatch(/Explicit, core +[\d,]+ +1 +0 +1 +[\d,]+\n[^]*b.ts:2: gone/);
});

test("a folder without the layer is refused with the fix", () => {
  expect(() => measureCoverage({ buildDirectory: join(buildDirectory, "none") })).toThrow(
    /Run: vkstrata gen validation/,
  );
});

const isListedRelease = loadModel().headerVersionComplete === "1.3.239";
(isListedRelease ? testWith(CORE_IDS) : test.skip)("the core IDs of 1.3.239 are those of the shared list", () => {
  const ids = Object.values(measureCoverage({ buildDirectory }).core).flat();
  expect(ids.sort()).toEqual(readFileSync(CORE_IDS, "utf8").trim().split("\n").sort());
});
