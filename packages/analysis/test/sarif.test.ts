import { readFileSync } from "node:fs";
import type { RecordInput } from "@vkstrata/protocol";
import { exportCaptures } from "../src";
import { finding, HANG, useCaptures } from "./support";

const { path, capture } = useCaptures();

async function runOf(...files: string[]) {
  await exportCaptures(files, { format: "sarif", out: path("out.sarif") });
  const log = JSON.parse(readFileSync(path("out.sarif"), "utf8"));
  expect(log).toMatchObject({ version: "2.1.0", runs: [{ tool: { driver: { name: "vkstrata" } } }] });
  return log.runs[0];
}

const VUID = "VUID-vkCmdFillBuffer-size-00027";
const RECORDS: RecordInput[] = [
  finding(VUID, {
    command: "vkCmdFillBuffer",
    message: "size is too large",
    labels: ["Scene", "Fill"],
    spec: "It must fit.",
  }),
  finding(VUID, { count: 4 }),
  finding("slow", { severity: "performance", message: "Slow.", fix: "Hurry.", cost: 2000, costUnit: "bytesHeld" }),
  finding("note", { severity: "info" }),
];

test("each group of findings is a result that points at its rule", async () => {
  const { tool, results } = await runOf(capture([...RECORDS, HANG], "my game"));
  expect(results).toMatchObject([
    { ruleId: "CRASH-watchdog", level: "error" },
    {
      ruleId: VUID,
      level: "error",
      occurrenceCount: 5,
      message: { text: 'vkCmdFillBuffer: size is too large\nInside "Scene" › "Fill"' },
      locations: [
        {
          physicalLocation: { artifactLocation: { uri: "my%20game" } },
          logicalLocations: [{ name: "vkCmdFillBuffer" }, { fullyQualifiedName: "Scene/Fill" }],
        },
      ],
    },
    { ruleId: "slow", level: "warning", message: { text: "Slow.\nCost: 2.00 kB of memory held\nFix: Hurry." } },
    { ruleId: "note", level: "note", message: { text: "note" } },
  ]);
  for (const { ruleId, ruleIndex } of results) expect(tool.driver.rules[ruleIndex].id).toBe(ruleId);
  expect(tool.driver.rules[1]).toMatchObject({
    helpUri: expect.stringContaining(VUID),
    fullDescription: { text: "It must fit." },
  });
});

test("processes share rules, and a finding keeps its fingerprint from run to run", async () => {
  const { tool, results } = await runOf(capture(RECORDS), capture([finding(VUID, { message: "other", frame: 9 })]));
  expect([tool.driver.rules.length, results.length]).toEqual([3, 4]);
  expect(results[3].partialFingerprints).toEqual(results[0].partialFingerprints);
  expect(results[1].partialFingerprints).not.toEqual(results[0].partialFingerprints);
});

test("a message becomes neither a placeholder nor a link, and no findings is an empty list", async () => {
  const { results } = await runOf(capture([finding("a", { message: "{0} [here](there) pRegions[0].size" })]));
  expect(results[0].message.text).toBe("{{0}} [here] (there) pRegions[0].size");
  expect((await runOf(capture([]))).results).toEqual([]);
});
