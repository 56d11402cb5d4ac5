#!/usr/bin/env node
// Times whole test cases, from a new world to its removal, beside a peer: a Node process that only starts and ends,
// which is the least that a case would cost with its Vulkan calls in Node.
// Usage: npm run types -w @vkstrata/testkit && npx tsc --build packages/testkit && node tools/benchmarks/testkit.js [CASES]
const { execFileSync } = require("node:child_process");
const { cpus, loadavg } = require("node:os");
const { openGpu } = require("@vkstrata/testkit");

const cases = Number(process.argv[2] ?? 101);
const CALLS = 10_000;

/**
 * @param {import("@vkstrata/testkit").GpuOptions} options
 * @param {boolean} draws
 * @returns {() => void}
 */
function testCase(options, draws = false) {
  return () => {
    const gpu = openGpu(options);
    gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 });
    if (draws) {
      gpu.beginRenderPass();
      gpu.vk.vkCmdBindPipeline({ pipeline: gpu.graphicsPipeline() });
      gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
    }
    gpu.takeMessages();
    gpu.world.close();
  };
}

const PEER = "empty Node process";
/** @type {[string, () => unknown][]} */
const benchmarks = [
  [PEER, () => execFileSync(process.execPath, ["-e", ""], { env: {} })],
  ["lavapipe", testCase({})],
  ["lavapipe, timeline", testCase({ layers: ["timeline"] })],
  ["lavapipe, a draw", testCase({}, true)],
  ["lavapipe, Khronos", testCase({ layers: ["khronos"] })],
  ["test driver", testCase({ driver: "test" })],
];

/**
 * @param {() => unknown} body
 * @returns {number} Milliseconds.
 */
function time(body) {
  const start = performance.now();
  body();
  return performance.now() - start;
}

// The cases take turns, so that a busy spell slows them all alike.
const samples = Array.from({ length: cases }, () => benchmarks.map(([, body]) => time(body)));
const medians = benchmarks.map(
  (_, index) => samples.map((round) => round[index] ?? NaN).sort((a, b) => a - b)[cases >> 1] ?? NaN,
);
console.log(`${cases} cases each, ${cpus().length} × ${cpus()[0]?.model}, load average ${loadavg()[0]?.toFixed(1)}\n`);
benchmarks.forEach(([name], index) => {
  const median = medians[index] ?? NaN;
  const ratio = (median / (medians[0] ?? NaN)).toFixed(2);
  console.log(
    `${name.padEnd(20)} median ${median.toFixed(1)} ms, ${(1000 / median).toFixed(0)} a second, ${ratio} × the peer`,
  );
});

const gpu = openGpu();
const fence = gpu.vk.vkCreateFence();
const total = time(() => {
  for (let call = 0; call < CALLS; call++) gpu.vk.vkGetFenceStatus({ fence });
});
console.log(`\none call takes ${((1000 * total) / CALLS).toFixed(0)} µs`);
gpu.world.close();
