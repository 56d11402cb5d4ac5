import type { RecordInput, RecordOf } from "@vkstrata/protocol";
import { formatSummary, hasFindingAtLeast, summarize, verdictOf } from "../src";
import { specificationUrl } from "../src/text/describe-finding";
import { finding, frame, HANG, repeat, timedFrames, times, useCaptures } from "./support";

const { capture } = useCaptures();
const summaryOf = async (records: RecordInput[]) => (await summarize([capture(records)])).processes[0]!;
const textOf = async (...captures: RecordInput[][]) =>
  formatSummary(await summarize(captures.map((records) => capture(records))));
const advice = (id: string, fields: Partial<RecordOf<"finding">>) =>
  finding(id, { layer: "best-practice", severity: "performance", ...fields });

test("advice is ranked by its summed cost, after errors and before advice without a cost", async () => {
  const { findings } = await summaryOf([
    advice("often", { count: 9000 }),
    advice("once", { cost: 5000, costUnit: "bytesMoved" }),
    ...repeat(3, () => advice("repeated", { cost: 2000, costUnit: "bytesMoved" })),
    advice("vertices", { cost: 1000, costUnit: "verticesReshaded" }),
    finding("error"),
  ]);
  expect(findings.map(({ id, cost }) => [id, cost])).toEqual([
    ["error", undefined],
    ["vertices", 1000],
    ["repeated", 6000],
    ["once", 5000],
    ["often", undefined],
  ]);
});

test("findings with one ID stay apart if their sites differ", async () => {
  const at = (site: string) => finding("bounds", { site, message: `in ${site}` });
  const { findings } = await summaryOf([at("a"), at("b"), at("a")]);
  expect(findings).toMatchObject([
    { id: "bounds", site: "a", message: "in a", count: 2 },
    { id: "bounds", site: "b", message: "in b", count: 1 },
  ]);
});

test("a finding shows its cost, the GPU time of its pass, and its fix", async () => {
  const cost = { cost: 8e6, costUnit: "bytesMoved" } as const;
  const text = await textOf([
    ...timedFrames(
      times(20, (index) => ({ ms: 12, gpu: { [`Frame ${index}/Scene`]: 4.1, [`Frame ${index}/Post`]: 5.9 } })),
    ),
    ...repeat(2, (index) =>
      advice("load-then-clear", {
        message: "It loads, then clears.",
        fix: "Use CLEAR.",
        labels: [`Frame ${index}`, "Scene"],
        ...cost,
      }),
    ),
    advice("load-then-clear", { count: 18, ...cost, cost: 18 * 8e6 }),
  ]);
  expect(text).toContain(`
  performance load-then-clear (best-practice, 20 times from frame 0) 8.00 MB moved per frame
    It loads, then clears.
    inside  "Frame #" › "Scene", which takes 41% of GPU time
    fix     Use CLEAR.
`);
});

test("a place takes in the labels within it, and may lack the outer ones", async () => {
  const gpu = { "Queue/Shadows/Cascade 1": 1, "Queue/Shadows/Cascade 2": 3, "Queue/Scene": 6 };
  const { findings } = await summaryOf([
    ...timedFrames([{ ms: 12, gpu }]),
    ...[["Elsewhere"], ["Cascade 1"], ["Shadows"]].map((labels) => finding("a", { labels })),
  ]);
  expect(findings[0]!.places).toEqual([
    { labels: ["Shadows"], gpuShare: 0.4 },
    { labels: ["Cascade 1"], gpuShare: 0.1 },
    { labels: ["Elsewhere"] },
  ]);
});

test.each([
  ["VUID-vkCmdDraw-None-02700", expect.stringMatching(/^https:.*\/vkCmdDraw\.html#VUID-vkCmdDraw-None-02700$/)],
  ["VUID-../../x-y-1", undefined],
  ["HOUSE-huge-buffer", undefined],
])("the link for %s", (id, url) => {
  expect(specificationUrl(id)).toEqual(url);
});

describe("a crash", () => {
  test("leads the summary, before other processes too", async () => {
    expect(await textOf([frame(0)], [frame(0), finding("a"), HANG])).toMatch(
      `app (pid 7)

  GPU hang in frame 3: The GPU made no progress in vkCmdDispatch.
    suspect  vkCmdDispatch(groupCountX = 64) inside "Scene" › "Simulate", with the pipeline "sparks"
    stuck    submission 9 waits for VkSemaphore 0x9 to reach 4 (now 2): nothing that was submitted will end the wait
    dump     out/dump.yaml

  1 frame: 2.00 ms

  1 finding`,
    );
    expect(await textOf([frame(0)], [HANG])).toMatch(/^app \(pid 7\)\n\n {2}GPU hang/);
  });

  test("takes a few lines however many suspects it has, and says that they are a range", async () => {
    const suspects = times(50, () => ({ command: "vkCmdDraw", exact: false }));
    const text = await textOf([{ kind: "crash", suspects, suspectsLeftOut: 10 }]);
    expect(text).toMatch(/Device lost in frame 0.*\n( +one of +vkCmdDraw\(\)\n){3} +and 57 more\n/);
  });

  test("fails a gate and is the verdict, which a dump that was asked for does not", async () => {
    const [hung, asked] = [await summaryOf([HANG]), await summaryOf([{ kind: "crash", reason: "requested" }])];
    expect([hung, asked].map((process) => hasFindingAtLeast({ processes: [process] }, "error"))).toEqual([true, false]);
    expect([hung, asked].map(verdictOf)).toMatchObject([
      { tone: "bad", headline: "GPU hang in frame 3" },
      { tone: "good", headline: "No findings" },
    ]);
  });

  test("is not pushed out by dumps that were asked for", async () => {
    const dumps = repeat(20, (frame) => ({ kind: "crash", reason: "requested", frame }));
    const { crashes, crashesLeftOut } = await summaryOf([...dumps, HANG, ...dumps]);
    expect([crashes.map(({ frame }) => frame), crashesLeftOut]).toEqual([[3, 19, 18, 17, 16, 15, 14, 13], 33]);
  });
});
