import { stripVTControlCharacters } from "node:util";
import type { RecordInput } from "@vkstrata/protocol";
import fc from "fast-check";
import { arbitraryRecords, SEED } from "../../protocol/test/support";
import { formatSummary, summarize } from "../src";
import { formatDuration } from "../src/text/words";
import { finding, frame, repeat, useCaptures, word, workload } from "./support";

const { capture } = useCaptures();
const textOf = async (records: RecordInput[]) => formatSummary(await summarize([capture(records)]));

test("a program whose frames are all alike takes a few lines", async () => {
  const device = { kind: "device", name: "llvmpipe", apiVersion: "1.3" } as const;
  const frames = repeat(30, (index) => [workload(index), frame(index, index === 0 ? 120 : index === 1 ? 31 : 2)]);
  expect(await textOf([device, { ...device, layer: "other" }, ...frames])).toBe(`app (pid 7) on llvmpipe, Vulkan 1.3

  30 frames: the first 120 ms, then 3.00 ms on average (2.00 ms to 31.0 ms)
    median 2.00 ms, p95 2.00 ms, p99 31.0 ms
    1 hitch:
      frame 1, 31.0 ms: the capture does not show why
    30 × 1 render pass, 1 draw

  Workloads  Draws  Type
         30     30  render pass

  No findings
`);
});

test("labels, GPU time, late work, custom records and findings", async () => {
  const objects = [{ type: "VkBuffer", handle: "0x55d0", name: "particles", role: "dstBuffer" }];
  const text = await textOf([
    workload(0, { type: "compute", draws: 0, labels: ["Scene", "Simulate"], gpuNs: 1500 }),
    workload(0, { draws: 1200, labels: ["Scene"], gpuNs: 2e6 }),
    frame(0),
    frame(1),
    workload(2, { type: "buffer_transfer", draws: 0 }),
    ...repeat(2, () => ({ kind: "custom", layer: "mine", name: "upload" })),
    { kind: "unknown", number: 999, bytes: new Uint8Array() },
    finding("slow", { layer: "best-practice", severity: "performance", message: "Two\nlines", count: 1000 }),
    finding("VUID-1", { command: "vkCmdFillBuffer", message: "too far", objects, labels: ["A", "B"], frame: 1 }),
  ]);
  expect(text).toBe(`app (pid 7)

  2 frames: 2.00 ms, then 2.00 ms
    1 × 1 render pass, 1,200 draws, 1 compute dispatch
    1 × no recorded work
    after the last frame: 1 buffer transfer

  Workloads  Draws  GPU time  Share  Type
          1  1,200   2.00 ms   100%  render pass
          1      -   1.50 µs    <1%  compute dispatch
          1      -         -      -  buffer transfer

  Workloads  Draws  GPU time  Share  Label
          1  1,200   2.00 ms   100%  Scene
          1      -   1.50 µs    <1%  Scene › Simulate
          1      -         -      -  (no label)

  Records  Layer and name
        2  mine: upload

  Left out: 1 record that only a newer vkstrata can read

  2 findings: 1 error, 1 performance

  error VUID-1 (validation, in frame 1)
    vkCmdFillBuffer: too far
    dstBuffer  VkBuffer 0x55d0 "particles"
    inside     "A" › "B"

  performance slow (best-practice, 1,000 times from frame 0)
    Two
    lines
`);
});

test("a program without frames shows its work", async () => {
  const text = await textOf(repeat(3, () => workload(0, { type: "compute", draws: 0 })));
  expect(text).toMatch(/No frames.*\n +in all: 3 compute dispatches\n/);
});

test("each layer's view of the work has a heading", async () => {
  expect(await textOf([workload(0), workload(0, { layer: "profile" })])).toMatch(/by timeline:[^]*by profile:/);
});

test("long lists are cut, and say what they leave out", async () => {
  const text = await textOf(
    repeat(100, (index) => [
      workload(index, { draws: index, labels: [word(index)] }),
      frame(index),
      finding(word(index)),
      { kind: "custom", name: word(index) },
    ]),
  );
  for (const rest of [
    /95 × other content/,
    /85 +4,845 +\(85 more label paths\)/,
    /85 +\(85 more names\)/,
    /and 50 more/,
  ]) {
    expect(text).toMatch(rest);
  }
});

test("no text of a capture reaches the terminal as a control character, and colour changes no text", async () => {
  const evil = "\x1b[2J\r\x07\x9b\u202e\u2028";
  const objects = [{ type: evil, handle: "0x1", name: evil, role: evil }];
  const hostile: RecordInput[] = [
    { kind: "device", name: evil, apiVersion: evil },
    workload(0, { layer: evil, labels: [`${evil}\n`] }),
    workload(0),
    finding(evil, { layer: evil, message: evil, command: `x${evil}`, labels: [evil], objects }),
    { kind: "custom", layer: evil, name: evil },
    finding("fix", { fix: evil }),
    {
      kind: "crash",
      verdict: evil,
      dumpFile: evil,
      suspects: [{ command: evil, parameters: { [evil]: { text: evil } } }],
    },
  ];
  expect(await textOf(hostile)).toContain("\\u001b[2J\\u000d\\u0007\\u009b\\u202e\\u2028\\n");
  const property = fc.asyncProperty(arbitraryRecords, async (records) => {
    const summary = await summarize([capture([...hostile, ...records])]);
    summary.processes[0]!.program = evil;
    const [plain, colored] = [formatSummary(summary), formatSummary(summary, { color: true })];
    expect(plain.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e\u2028]/u);
    expect(colored).not.toBe(plain);
    expect(stripVTControlCharacters(colored)).toBe(plain);
  });
  await fc.assert(property, { seed: SEED, numRuns: 50 });
});

test("no process gives a sentence", () => {
  expect(formatSummary({ processes: [] })).toBe("Nothing was captured.\n");
});

test.each([
  [0, "0 ns"],
  [999, "999 ns"],
  [999_900, "1.00 ms"],
  [16_666_667, "16.7 ms"],
  [125e9, "125 s"],
])("%d ns is %s", (nanoseconds, text) => {
  expect(formatDuration(nanoseconds)).toBe(text);
});
