#!/usr/bin/env node
// Whether a layer's cost and memory stay flat at ten times the objects, and at ten times the frames.
const { parseArgs } = require("node:util");
const { checkMethod, describeMachine, runCommand } = require("./command");
const { measure } = require("./measure");
const { prepareSetups } = require("./setups");
const { BARE, markdownTable, median } = require("./table");

// As in src/frames.cpp and src/workloads.cpp.
const OBJECTS = 4000;
const FRAMES_PER_BATCH = 20;
/** Enough to draw every model of the larger world once. */
const WARM_UPS = 5;

/** @typedef {{ cost: number, bytes: number }} Sample */

/** @param {number} batches Those that are timed, which are a run's last. */
function sizesFor(batches) {
  return [
    { workload: "frame", objects: OBJECTS, warmUps: WARM_UPS },
    { workload: "crowded-frame", objects: 10 * OBJECTS, warmUps: WARM_UPS },
    { workload: "frame", objects: OBJECTS, warmUps: 10 * (WARM_UPS + batches) - batches },
  ];
}

runCommand(async (scratch) => {
  const { values: options } = parseArgs({
    options: {
      layers: { type: "string", default: "validation" },
      rounds: { type: "string", default: "5" },
      batches: { type: "string", default: "10" },
      clock: { type: "string", default: "cpu" },
      driver: { type: "string" },
    },
  });
  checkMethod(options);
  const { clock } = options;
  const batches = Number(options.batches);
  const setups = await prepareSetups(options, scratch);
  const runs = setups.flatMap((setup) =>
    sizesFor(batches).map((size, place) => ({ setup, place, ...size, samples: /** @type {Sample[]} */ ([]) })),
  );
  for (let round = 0; round < Number(options.rounds); round++) {
    for (const { setup, workload, warmUps, samples } of runs) {
      const { costs, bytes } = measure(setup, { clock, warmUps, batches, workloads: [workload], scratch });
      samples.push({ cost: costs.get(workload) ?? NaN, bytes });
    }
  }

  /** @type {(name: string, place: number, what: keyof Sample) => number} */
  const figure = (name, place, what) =>
    median(
      runs.flatMap((run) => (run.setup.name === name && run.place === place ? run.samples : [])).map((s) => s[what]),
    );
  const rows = runs.map(({ setup: { name }, place, objects, warmUps }) => {
    /** @type {(at: number, what: keyof Sample) => number} */
    const own = (at, what) => figure(name, at, what) - (name === BARE ? 0 : figure(BARE, at, what));
    const [cost, bytes] = [own(place, "cost"), own(place, "bytes")];
    const perObject = objects === OBJECTS ? "" : ((bytes - own(0, "bytes")) / (objects - OBJECTS)).toFixed(0);
    const size = [`${objects}`, `${(warmUps + batches) * FRAMES_PER_BATCH}`];
    return [name, ...size, cost.toFixed(0), (cost / own(0, "cost")).toFixed(2), (bytes / 1e6).toFixed(1), perObject];
  });
  const unit = clock === "instructions" ? clock : `ns of ${clock} time`;
  console.log(`${describeMachine()}\n${unit} per frame, and resident memory. A layer's rows are what it adds to bare.`);
  const header = ["Setup", "Objects", "Frames", "Per frame", "× first", "MB", "Bytes per further object"];
  console.log(`\n${markdownTable(header, rows)}`);
});
