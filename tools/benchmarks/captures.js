#!/usr/bin/env node
// Records per second of CPU time, and peak memory, of reading, summarizing and exporting one capture.
// The peer is protobufjs decoding the same file. Each job has a process of its own.
// Usage: node tools/benchmarks/captures.js [FRAMES [JOB,JOB]]
const { execFileSync } = require("node:child_process");
const { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync } = require("node:fs");
const { devNull, tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { exportCaptures, summarize } = require("@vkstrata/analysis");
const { CAPTURE_MAGIC, printProto, readCapture, writeCapture } = require("@vkstrata/protocol");
const { writeReport } = require("@vkstrata/viewer");
const { parse, Reader } = require("protobufjs");
const { RECORDS_PER_FRAME, sampleCapture } = require("./sample-capture");

const FRAMES_PER_BLOCK = 5000;

/** @type {Record<string, (file: string) => unknown>} */
const JOBS = {
  protobufjs(file) {
    const record = parse(printProto()).root.lookupType("Record");
    const reader = Reader.create(readFileSync(file).subarray(CAPTURE_MAGIC.length));
    while (reader.pos < reader.len) record.decodeDelimited(reader);
  },
  async read(file) {
    let count = 0;
    for await (const batch of readCapture(file)) count += batch.length;
    return count;
  },
  summary: (file) => summarize([file]),
  jsonl: (file) => exportCaptures([file], { format: "jsonl", out: devNull }),
  perfetto: (file) => exportCaptures([file], { format: "perfetto", out: devNull }),
  csv: (file) => exportCaptures([file], { format: "csv", out: join(dirname(file), "table.csv") }),
  sarif: (file) => exportCaptures([file], { format: "sarif", out: devNull }),
  report: (file) => writeReport([file], { out: devNull }),
};

/** @param {string} name @param {string} file */
async function runJob(name, file) {
  const before = process.cpuUsage();
  await JOBS[name]?.(file);
  const { user, system } = process.cpuUsage(before);
  console.log(`${(user + system) / 1e6} ${Math.round(process.resourceUsage().maxRSS / 1024)}`);
}

/**
 * Writing is slow, so a long capture repeats one block of frames. Returns the number of frames, in whole blocks.
 * @param {string} file @param {number} frames
 */
async function writeSample(file, frames) {
  const block = Math.min(frames, FRAMES_PER_BLOCK);
  await writeCapture(file, sampleCapture(block));
  const bytes = readFileSync(file).subarray(CAPTURE_MAGIC.length);
  const blocks = Math.ceil(frames / block);
  for (let written = 1; written < blocks; written++) appendFileSync(file, bytes);
  return blocks * block;
}

/** @param {number} frames @param {string[]} jobs */
async function compare(frames, jobs) {
  const folder = mkdtempSync(join(tmpdir(), "vkstrata-bench-"));
  try {
    const file = join(folder, "game.vkstrata");
    const records = (await writeSample(file, frames)) * RECORDS_PER_FRAME;
    console.log(`${records} records, ${Math.round(statSync(file).size / 1e6)} MB`);
    /** @type {number | undefined} */
    let peerSeconds;
    const rows = ["protobufjs", ...jobs].map((job) => {
      const output = execFileSync(process.execPath, [__filename, job, file], { encoding: "utf8" });
      const [seconds = NaN, peakMegabytes] = output.split(" ").map(Number);
      peerSeconds ??= seconds;
      const timeToPeer = Number((seconds / peerSeconds).toFixed(2));
      return { job, recordsPerSecond: Math.round(records / seconds), timeToPeer, peakMegabytes };
    });
    console.table(rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [first = "40000", second = Object.keys(JOBS).slice(1).join()] = process.argv.slice(2);
void (first in JOBS ? runJob(first, second) : compare(Number(first), second.split(",")));
