#!/usr/bin/env node
// What our layers add to a call, beside what Khronos' validation layer adds. See docs/benchmarks.md.
const { parseArgs } = require("node:util");
const { UserError } = require("@vkstrata/registry");
const { checkMethod, describeMachine, runCommand } = require("./command");
const { GLMARK2, hasGlmark2, measureGlmark2 } = require("./glmark2");
const { measure } = require("./measure");
const { prepareSetups } = require("./setups");
const { formatTable } = require("./table");

function readOptions() {
  const { values } = parseArgs({
    options: {
      layers: { type: "string", default: "validation,timeline" },
      workloads: { type: "string", default: "" },
      rounds: { type: "string", default: "7" },
      batches: { type: "string", default: "15" },
      clock: { type: "string", default: "wall" },
      driver: { type: "string" },
    },
  });
  checkMethod(values);
  return values;
}

runCommand(async (scratch) => {
  const options = readOptions();
  const { rounds, batches, clock } = options;
  const isCounted = clock === "instructions";
  const named = options.workloads.split(",").filter(Boolean);
  const own = named.filter((name) => name !== GLMARK2);
  const withGlmark2 = named.length > 0 ? own.length < named.length : !isCounted && hasGlmark2();
  if (withGlmark2 && isCounted)
    throw new UserError("glmark2 can only be timed. Leave it out, or choose another --clock.");
  if (withGlmark2 && !hasGlmark2())
    throw new UserError("glmark2 or xvfb-run is not on PATH. Install glmark2-x11 and xvfb.");
  // With glmark2 alone the program still runs, to name the device and check the layers.
  const workloads = named.length > 0 && own.length === 0 ? ["none"] : own;
  const setups = await prepareSetups(options, scratch);

  /** @type {import("./table").Results} */
  const results = new Map(setups.map(({ name }) => [name, []]));
  let device = "";
  // Each round runs every setup, so that a slow spell of the machine falls on all of them.
  for (let round = 0; round < Number(rounds); round++) {
    for (const setup of setups) {
      const run = measure(setup, { clock, warmUps: 1, batches: Number(batches), workloads, scratch });
      if (withGlmark2) run.costs.set(GLMARK2, measureGlmark2(setup, Number(batches)));
      results.get(setup.name)?.push(run.costs);
      device = run.device;
    }
  }
  const [unit, choice] = isCounted ? ["instructions", "mean"] : [`ns of ${clock} time`, "best"];
  console.log(`${device} on ${describeMachine()}`);
  console.log(`${unit} per iteration: the median of ${rounds} rounds, each the ${choice} of ${batches} batches`);
  if (withGlmark2 && clock !== "wall") console.log("glmark2 is in wall time.");
  console.log(`\n${formatTable(results)}`);
});
