import { readFileSync, statSync, truncateSync } from "node:fs";
import fc from "fast-check";
import { frame, times, useCaptures } from "../../analysis/test/support";
import { arbitraryRecords, SEED } from "../../protocol/test/support";
import { buildReport, writeReport } from "../src";

const { capture } = useCaptures();

test("whatever the records, the slices of a row are in order and do not overlap, as the page's searches need", async () => {
  const property = fc.asyncProperty(arbitraryRecords, arbitraryRecords, async (some, more) => {
    const { tracks, looks } = (await buildReport([capture([frame(0), ...some, ...more])])).processes[0]!.timeline;
    for (const { startNs, lengthNs, look } of tracks.flatMap(({ rows }) => rows)) {
      expect(look.every((index) => index in looks)).toBe(true);
      // Above 2^53 a sum is rounded.
      startNs
        .slice(1)
        .forEach((next, index) =>
          expect(next * (1 + 1e-15)).toBeGreaterThanOrEqual(startNs[index]! + lengthNs[index]!),
        );
    }
  });
  await fc.assert(property, { seed: SEED });
});

test("a long command buffer keeps the commands around the one that hung", async () => {
  const commands = times(
    9000,
    (index) => ({ index, state: index < 6000 ? "finished" : index === 6000 ? "begun" : "not_begun" }) as const,
  );
  const { processes } = await buildReport([
    capture([{ kind: "crash", queues: [{ submissions: [{ commandBuffers: [{ commands }] }] }] }]),
  ]);
  const kept = processes[0]!.summary.crashes[0]!.queues[0]!.submissions[0]!.commandBuffers[0]!;
  expect([kept.commands[500], kept.commands.length, kept.commandsLeftOut]).toMatchObject([{ index: 6000 }, 1000, 8000]);
});

test("a cut capture, and captures past the limit, are noted on the page", async () => {
  const cut = capture([frame(0), frame(1)]);
  truncateSync(cut, statSync(cut).size - 1);
  const { processes, notes } = await buildReport([cut, capture([])], { limits: { processes: 1 } });
  expect(processes.map(({ frames }) => frames.frame)).toEqual([[0]]);
  expect(notes).toEqual([expect.stringContaining("first 1 of 2 captures"), expect.stringContaining("cut short")]);
});

test("a report never replaces a capture", async () => {
  const file = capture([frame(0)]);
  const bytes = readFileSync(file);
  await expect(writeReport([file], { out: file })).rejects.toThrow("never overwritten");
  expect(readFileSync(file)).toEqual(bytes);
});
