#!/usr/bin/env node
// Times whole processes that load a registry, beside two peers: an empty Node process, and fast-xml-parser alone.
// Usage: node tools/benchmarks/model-load.js [REGISTRY] [ROUNDS]
const { execFileSync } = require("node:child_process");
const { mkdtempSync, rmSync } = require("node:fs");
const { cpus, loadavg, tmpdir } = require("node:os");
const path = require("node:path");
const { findRegistry } = require("@vkstrata/registry");

const { vkXml } = findRegistry(process.argv[2]);
const rounds = Number(process.argv[3] ?? 11);
const root = path.join(__dirname, "../..");
const cache = mkdtempSync(path.join(tmpdir(), "vkstrata-benchmark-"));

const PEER = "fast-xml-parser alone";
const parseOnly = `new (require("fast-xml-parser").XMLParser)({ preserveOrder: true, ignoreAttributes: false })
  .parse(require("node:fs").readFileSync(process.argv[1], "utf8"))`;
const library = ["-e", 'require("@vkstrata/model").loadModel({ registry: process.argv[1] })', vkXml];
const command = ["packages/cli/bin/vkstrata.js", "model", "VkExtent2D", "--registry", vkXml];

/** @type {{ name: string, args: string[], cold?: boolean }[]} Each cached case follows the one that fills the cache. */
const cases = [
  { name: "empty process", args: ["-e", ""] },
  { name: PEER, args: ["-e", parseOnly, vkXml] },
  { name: "loadModel, cold", args: library, cold: true },
  { name: "loadModel, cached", args: library },
  { name: "vkstrata model, cold", args: command, cold: true },
  { name: "vkstrata model, cached", args: command },
];

/**
 * @param {(typeof cases)[number]} benchmark
 * @returns {number} Seconds.
 */
function time({ args, cold }) {
  if (cold) rmSync(cache, { recursive: true, force: true });
  const start = performance.now();
  execFileSync(process.execPath, args, { cwd: root, env: { ...process.env, VKSTRATA_CACHE_DIR: cache } });
  return (performance.now() - start) / 1000;
}

try {
  // The cases take turns, so that a busy spell slows them all alike.
  const samples = Array.from({ length: rounds }, () => cases.map(time));
  const sorted = cases.map((_, index) => samples.map((round) => round[index] ?? NaN).sort((a, b) => a - b));
  const medians = sorted.map((times) => times[Math.floor(rounds / 2)] ?? NaN);
  const peer = medians[cases.findIndex(({ name }) => name === PEER)] ?? NaN;
  console.log(`${vkXml}, ${rounds} rounds, Node ${process.version}`);
  console.log(`${cpus().length} × ${cpus()[0]?.model}, load average ${loadavg()[0]?.toFixed(1)}\n`);
  cases.forEach(({ name }, index) => {
    const median = medians[index] ?? NaN;
    const figures = `median ${median.toFixed(2)} s, best ${sorted[index]?.[0]?.toFixed(2)} s`;
    console.log(`${name.padEnd(24)}${figures}, ${(median / peer).toFixed(2)} × the parser`);
  });
} finally {
  rmSync(cache, { recursive: true, force: true });
}
