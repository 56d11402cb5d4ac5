import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { generateProjects } from "@vkstrata/builder";
import { formatCoverage, measureCoverage } from "@vkstrata/coverage";
import { loadModel } from "@vkstrata/model";
import { findRegistry } from "@vkstrata/registry";
import { testWith } from "@vkstrata/testkit";
import { reference } from "../../../tools/setup/reference";
import { scratchFolder, writeFiles } from "../../builder/test/support/scratch";
import { registryOfRelease } from "../../builder/test/support/small-checkout";

const CORE_IDS = reference("core-vuids.txt").path;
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

test("the registry is the one that the folder was generated from, unless another is given", async () => {
  const [registry, other] = [registryOfRelease(901), scratchFolder()];
  const release = loadModel().headerVersionComplete;
  const usage = readFileSync(findRegistry().validUsage!, "utf8");
  writeFiles(registry, { "validusage.json": usage.replace(release, release.replace(/\d+$/, "901")) });
  // A small layer's record will do, and takes far less time.
  await generateProjects({ projects: ["timeline"], registry, buildDirectory: other });
  cpSync(buildDirectory, other, { recursive: true });
  cpSync(join(other, "timeline/generated.json"), join(other, "validation/generated.json"));

  expect(measureCoverage({ buildDirectory: other }).release).toMatch(/\.901$/);
  writeFiles(registry, { "validusage.json": usage });
  expect(() => measureCoverage({ buildDirectory: other })).toThrow(/has changed since.\nRun: vkstrata gen validation/);
  rmSync(join(registry, "vk.xml"));
  expect(() => measureCoverage({ buildDirectory: other })).toThrow(/no longer has a vk.xml.\n.*--registry/);
  const given = measureCoverage({ buildDirectory: other, registry: findRegistry().directory });
  expect(given.release).toBe(release);
});

test("a folder without the layer is refused with the fix", () => {
  expect(() => measureCoverage({ buildDirectory: join(buildDirectory, "none") })).toThrow(
    /Run: vkstrata gen validation/,
  );
});

const isListedRelease = loadModel().headerVersionComplete === "1.3.239";
(isListedRelease ? testWith(CORE_IDS) : test.skip)("the core IDs of 1.3.239 are those of the reference list", () => {
  const ids = Object.values(measureCoverage({ buildDirectory }).core).flat();
  expect(ids.sort()).toEqual(readFileSync(CORE_IDS, "utf8").trim().split("\n").sort());
});
