const { canonicalName } = require("@vkstrata/builder");

/** @typedef {Map<string, Map<string, number>[]>} Results By setup, each round's ns per iteration by workload. */

const BARE = "bare";
const PEER = "Khronos";
const ADVICE_PEER = "Khronos best practices";
const SHADER_PEER = "Khronos GPU-assisted";
/** @type {Map<string, string>} */
const OWN_PEERS = new Map([
  ["best-practice", ADVICE_PEER],
  ["shader-check", SHADER_PEER],
]);

/** @type {(setup: string) => string} The setup that one of ours is compared with. */
const peerOf = (setup) => OWN_PEERS.get(canonicalName(setup)) ?? PEER;

/**
 * @param {number[]} values
 * @returns {number}
 */
function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

/**
 * @param {string[]} header
 * @param {string[][]} rows
 * @returns {string} With all columns but the first aligned right.
 */
function markdownTable(header, rows) {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column]?.length ?? 0)));
  const rule = widths.map((width, column) => (column === 0 ? "-" : ":").padStart(width, "-"));
  /** @type {(cell: string, column: number) => string} */
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0));
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}

/**
 * A Markdown table of the medians, with what each of our layers adds as a share of what the peer adds, and its
 * time as a multiple of the bare driver's.
 * @param {Results} results
 * @returns {string}
 */
function formatTable(results) {
  const peers = [PEER, ...OWN_PEERS.values()].filter((name) => results.has(name));
  const ours = [...results.keys()].filter((name) => name !== BARE && !peers.includes(name));
  const workloads = [...(results.get(BARE)?.[0]?.keys() ?? [])];
  const header = ["Workload", BARE, ...peers, ...ours.flatMap((name) => [name, "added", "ratio", "× bare"])];
  const rows = workloads.map((workload) => {
    /** @type {(setup: string) => number} */
    const ns = (setup) => median((results.get(setup) ?? []).map((round) => round.get(workload) ?? NaN));
    const bare = ns(BARE);
    const cells = ours.flatMap((name) => {
      const [added, peer] = [ns(name) - bare, ns(peerOf(name))];
      const ratio = peer > bare ? (added / (peer - bare)).toFixed(3) : "-";
      return [ns(name).toFixed(0), added.toFixed(0), ratio, (ns(name) / bare).toFixed(2)];
    });
    return [workload, bare.toFixed(0), ...peers.map((name) => ns(name).toFixed(0)), ...cells];
  });
  return markdownTable(header, rows);
}

module.exports = { ADVICE_PEER, BARE, PEER, SHADER_PEER, formatTable, markdownTable, median, peerOf };
