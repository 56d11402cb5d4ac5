#!/usr/bin/env node
// What our layers add to a call, beside what Khronos' validation layer adds. See docs/benchmarks.md.
const { existsSync, mkdtempSync, rmSync } = require("node:fs");
const { cpus, loadavg, machine, tmpdir } = require("node:os");
const { join } = require("node:path");
const { parseArgs } = require("node:util");
const { createProgress, ensureBuilt, resolveProject } = require("@vkstrata/builder");
const { layerEnvironment } = require("@vkstrata/launcher");
const { UserError } = require("@vkstrata/registry");
const { GLMARK2, hasGlmark2, measureGlmark2 } = require("./glmark2");
const { measure } = require("./measure");
const { ADVICE_PEER, BARE, PEER, SHADER_PEER, formatTable, peerOf } = require("./table");

const LAVAPIPE = [`lvp_icd.${machine()}.json`, "lvp_icd.json"].map((name) => `/usr/share/vulkan/icd.d/${name}`);

/** @type {(feature: string) => NodeJS.ProcessEnv} Khronos' layer with that on, and all else off. */
const khronosWithOnly = (feature) => ({
  VK_INSTANCE_LAYERS: "VK_LAYER_KHRONOS_validation",
  VK_LAYER_ENABLES: `VK_VALIDATION_FEATURE_ENABLE_${feature}_EXT`,
  VK_LAYER_DISABLES: ["CORE_CHECKS", "THREAD_SAFETY", "API_PARAMETERS", "OBJECT_LIFETIMES", "UNIQUE_HANDLES"]
    .map((check) => `VK_VALIDATION_FEATURE_DISABLE_${check}_EXT`)
    .join(":"),
});
const PEER_FEATURES = { [ADVICE_PEER]: "BEST_PRACTICES", [SHADER_PEER]: "GPU_ASSISTED" };

function readOptions() {
  const { values } = parseArgs({
    options: {
      layers: { type: "string", default: "validation,timeline" },
      workloads: { type: "string", default: "" },
      rounds: { type: "string", default: "7" },
      batches: { type: "string", default: "15" },
      clock: { type: "string", default: "wall" },
    },
  });
  for (const name of /** @type {const} */ (["rounds", "batches"])) {
    if (!/^[1-9]\d{0,3}$/.test(values[name])) throw new UserError(`--${name} takes a number from 1 to 9999.`);
  }
  if (!["wall", "cpu", "process"].includes(values.clock)) throw new UserError("--clock takes wall, cpu or process.");
  return values;
}

/** @returns {NodeJS.ProcessEnv} With the driver chosen, and no layer on. */
function bareEnvironment() {
  const { VK_DRIVER_FILES, VK_ICD_FILENAMES } = process.env;
  const driver = VK_DRIVER_FILES ?? VK_ICD_FILENAMES ?? LAVAPIPE.find((path) => existsSync(path));
  if (!driver) throw new UserError("There is no lavapipe. Install mesa-vulkan-drivers, or set VK_DRIVER_FILES.");
  const chosen = { VK_DRIVER_FILES: driver, VK_ICD_FILENAMES: driver };
  // Otherwise a layer's allocations decide whether the driver's go back to the system after each batch.
  const GLIBC_TUNABLES = "glibc.malloc.trim_threshold=1073741824:glibc.malloc.top_pad=67108864";
  return { ...process.env, ...chosen, GLIBC_TUNABLES, VK_INSTANCE_LAYERS: undefined, NODEVICE_SELECT: "1" };
}

/** @param {string} captures A folder for what the layers write. */
async function compare(captures) {
  const { layers, workloads, rounds, batches, clock } = readOptions();
  const env = bareEnvironment();
  const progress = createProgress();
  const setups = [
    { name: BARE, env },
    { name: PEER, env: { ...env, VK_INSTANCE_LAYERS: "VK_LAYER_KHRONOS_validation" } },
  ];
  for (const [peer, feature] of Object.entries(PEER_FEATURES)) {
    const isWanted = layers.split(",").some((name) => peerOf(name) === peer);
    if (isWanted) setups.push({ name: peer, env: { ...env, ...khronosWithOnly(feature) } });
  }
  for (const name of new Set(layers.split(","))) {
    const { variables } = await layerEnvironment({ layers: name.split("+"), out: captures, env, progress });
    setups.push({ name, env: { ...env, ...variables } });
  }
  await ensureBuilt([resolveProject("bench")], { progress });

  /** @type {import("./table").Results} */
  const results = new Map(setups.map(({ name }) => [name, []]));
  let device = "";
  const named = workloads.split(",").filter(Boolean);
  const own = named.filter((name) => name !== GLMARK2);
  const withGlmark2 = named.length > 0 ? own.length < named.length : hasGlmark2();
  // Each round runs every setup, so that a slow spell of the machine falls on all of them.
  for (let round = 0; round < Number(rounds); round++) {
    for (const setup of setups) {
      const run = measure(setup, [clock, batches, ...(named.length > 0 && own.length === 0 ? ["none"] : own)]);
      if (withGlmark2) run.times.set(GLMARK2, measureGlmark2(setup, Number(batches)));
      results.get(setup.name)?.push(run.times);
      device = run.device;
    }
  }
  console.log(`${device} on ${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}`);
  console.log(`ns per iteration by ${clock} time: the median of ${rounds} rounds, each the best of ${batches} batches`);
  console.log(`\n${formatTable(results)}`);
}

const captures = mkdtempSync(join(tmpdir(), "vkstrata-bench-"));
compare(captures)
  .catch((/** @type {NodeJS.ErrnoException} */ error) => {
    console.error(error instanceof UserError || error.code?.startsWith("ERR_PARSE_ARGS") ? error.message : error);
    process.exitCode = 1;
  })
  .finally(() => rmSync(captures, { recursive: true, force: true }));
