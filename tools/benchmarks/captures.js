#!/usr/bin/env node
// Records per second of CPU time, and peak memory, of reading, summarizing and exporting one capture.
// The peer is protobufjs decoding the same file. Each job has a process of its own.
// Usage: node tools/benchmarks/captures.js [FRAMES]
const { execFileSync } = require("node:child_process");
const { mkdtempSync, readFileSync, rmSync, statSync } = require("node:fs");
const { devNull, tmpdir } = require("node:os");
const { join } = require("node:path");
const { exportCaptures, summarize } = require("@vkstrata/analysis");
const { CAPTURE_MAGIC, FORMAT_VERSION, printProto, readCapture, writeCapture } = require("@vkstrata/protocol");
const { parse, Reader } = require("protobufjs");

/** @typedef {import("@vkstrata/protocol").RecordInput} RecordInput */

const PASSES = ["Upload", "Particles", "Shadows", "Depth", "Opaque", "Transparent", "Bloom", "Interface"];
const WORKLOADS_PER_FRAME = 48;
const RECORDS_PER_FRAME = WORKLOADS_PER_FRAME + 2;

/**
 * A game's capture, a frame to a batch: timed workloads three labels deep, a finding and the frame.
 * @param {number} frames
 * @returns {Generator<RecordInput[], void>}
 */
function* sampleCapture(frames) {
  yield [{ kind: "process", formatVersion: FORMAT_VERSION, program: "game", pid: 1 }];
  for (let frame = 0; frame < frames; frame++) {
    const startNs = frame * 16_666_667;
    /** @type {RecordInput[]} */
    const workloads = Array.from({ length: WORKLOADS_PER_FRAME }, (_, index) => {
      const isPass = index % 3 === 0;
      return {
        kind: "workload",
        layer: "timeline",
        frame,
        type: isPass ? "renderpass" : "compute",
        labels: [`Frame ${frame}`, PASSES[index % PASSES.length] ?? "", `View ${index % 6}`],
        draws: isPass ? 100 + ((frame + index) % 7) : 0,
        command: isPass ? "vkCmdBeginRenderPass" : "vkCmdDispatch",
        queue: "0x55d0c3a81f40",
        submitNs: startNs + 9_000_000,
        gpuNs: 200_000 + ((frame * 31 + index * 977) % 50_000),
      };
    });
    /** @type {RecordInput} */
    const finding = {
      kind: "finding",
      layer: "validation",
      id: `VUID-vkCmdFillBuffer-dstOffset-000${frame % 20}`,
      message: `dstOffset (${4096 + frame}) must be less than dstBuffer.size (1024)`,
      command: "vkCmdFillBuffer",
      objects: [{ type: "VkBuffer", handle: "0x55d0c3b00a10", name: "particles", role: "dstBuffer" }],
      frame,
      count: 1,
    };
    yield [...workloads, finding, { kind: "frame", frame, startNs, endNs: startNs + 16_666_667 }];
  }
}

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
};

/** @param {string} name @param {string} file */
async function runJob(name, file) {
  const before = process.cpuUsage();
  await JOBS[name]?.(file);
  const { user, system } = process.cpuUsage(before);
  console.log(`${(user + system) / 1e6} ${Math.round(process.resourceUsage().maxRSS / 1024)}`);
}

/** @param {number} frames */
async function compare(frames) {
  const folder = mkdtempSync(join(tmpdir(), "vkstrata-bench-"));
  try {
    const file = join(folder, "game.vkstrata");
    await writeCapture(file, sampleCapture(frames));
    const records = frames * RECORDS_PER_FRAME;
    console.log(`${records} records, ${Math.round(statSync(file).size / 1e6)} MB`);
    /** @type {number | undefined} */
    let peerSeconds;
    const rows = Object.keys(JOBS).map((job) => {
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

const [first = "40000", file] = process.argv.slice(2);
void (file ? runJob(first, file) : compare(Number(first)));
