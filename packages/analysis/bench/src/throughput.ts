/**
 * Records per second of CPU time, and peak memory, of reading, summarizing and exporting one capture. The peer is
 * protobufjs decoding the same file. Each job has a process of its own. The argument is the number of frames.
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { exportCaptures, summarize } from "@vkstrata/analysis";
import { CAPTURE_MAGIC, printProto, readCapture, writeCapture } from "@vkstrata/protocol";
import { parse, Reader } from "protobufjs";
import { RECORDS_PER_FRAME, sampleCapture } from "./sample-capture";

interface Usage {
  seconds: number;
  peakMegabytes: number;
}

const JOBS: Record<string, (file: string) => unknown> = {
  protobufjs(file) {
    const record = parse(printProto()).root.lookupType("Record");
    const reader = Reader.create(readFileSync(file).subarray(CAPTURE_MAGIC.length));
    while (reader.pos < reader.len) record.decodeDelimited(reader);
  },
  async read(file) {
    for await (const batch of readCapture(file)) void batch;
  },
  summary: (file) => summarize([file]),
  jsonl: (file) => exportCaptures([file], { format: "jsonl", out: devNull }),
};

async function runJob(name: string, file: string): Promise<Usage> {
  const before = process.cpuUsage();
  await JOBS[name]?.(file);
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6, peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024) };
}

async function compare(frames: number): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "vkstrata-bench-"));
  try {
    const file = join(folder, "game.vkstrata");
    await writeCapture(file, sampleCapture(frames));
    const records = frames * RECORDS_PER_FRAME;
    console.log(`${records} records, ${Math.round(statSync(file).size / 1e6)} MB`);
    let peerSeconds: number | undefined;
    const rows = Object.keys(JOBS).map((job) => {
      const output = execFileSync(process.execPath, [__filename, job, file], { encoding: "utf8" });
      const { seconds, peakMegabytes } = JSON.parse(output) as Usage;
      peerSeconds ??= seconds;
      const timeToPeer = Number((seconds / peerSeconds).toFixed(2));
      return { job, recordsPerSecond: Math.round(records / seconds), timeToPeer, peakMegabytes };
    });
    console.table(rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [first = "40000", file] = process.argv.slice(2);
void (file ? runJob(first, file).then((usage) => console.log(JSON.stringify(usage))) : compare(Number(first)));
