// Random programs lose the test driver's device at a random command.
import { startApp, VK } from "@vkstrata/testkit";
import fc from "fast-check";
import { LAYER, METHODS, open, queueAt, recorded, SIMULTANEOUS } from "./support";

const CONTINUES = VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT;
/** Each takes a number that tells it from all others, in this parameter. */
const TAGS = {
  vkCmdDispatch: "groupCountX",
  vkCmdFillBuffer: "data",
  vkCmdSetStencilReference: "reference",
  vkCmdDraw: "firstVertex",
};

const list = (item, maxLength = 3) => fc.array(item, { minLength: 1, maxLength });
const inside = list(fc.constantFrom("vkCmdDraw", "vkCmdSetStencilReference"));
const outside = fc.constantFrom("vkCmdDispatch", "vkCmdFillBuffer", "vkCmdSetStencilReference");
const calls = list(fc.nat(1));
const item = fc.oneof(
  outside,
  fc.record({ pass: inside }),
  fc.record({ passOf: calls }),
  fc.record({ execute: calls }),
);
const programs = fc.record({
  working: fc.tuple(list(outside), list(outside)),
  drawing: fc.tuple(inside, inside),
  primaries: fc.tuple(list(item, 5), list(item, 5)),
  batches: list(fc.record({ queue: fc.nat(1), buffers: calls }), 4),
  guilty: fc.nat(),
});

/** Records the program, and gives each batch with the tagged commands that it will execute. */
function build(gpu, program) {
  let lastTag = 1000;
  const tagged = (command, commandBuffer) => {
    gpu.vk[command]({ commandBuffer, [TAGS[command]]: ++lastTag });
    return [{ command, tag: lastTag }];
  };
  const buffer = (options, items, record) => {
    let runs;
    const handle = recorded(
      gpu,
      options,
      (commandBuffer) => (runs = items.flatMap((each) => record(each, commandBuffer))),
    );
    return { handle, runs };
  };
  const secondaries = (lists, flags) =>
    lists.map((each) => buffer({ secondary: true, begin: { flags } }, each, tagged));
  const working = secondaries(program.working, SIMULTANEOUS);
  const drawing = secondaries(program.drawing, SIMULTANEOUS | CONTINUES);

  const record = (each, commandBuffer) => {
    if (typeof each === "string") return tagged(each, commandBuffer);
    const execute = (chosen) => {
      gpu.vk.vkCmdExecuteCommands({ commandBuffer, pCommandBuffers: chosen.map(({ handle }) => handle) });
      return chosen.flatMap(({ runs }) => runs);
    };
    if (each.execute) return execute(each.execute.map((index) => working[index]));
    gpu.vk.vkCmdBeginRenderPass({ commandBuffer, contents: each.pass ? 0 : 1 });
    const runs =
      each.pass?.flatMap((command) => tagged(command, commandBuffer)) ??
      execute(each.passOf.map((index) => drawing[index]));
    gpu.vk.vkCmdEndRenderPass({ commandBuffer });
    return runs;
  };
  const primaries = program.primaries.map((items) => buffer({ begin: { flags: SIMULTANEOUS } }, items, record));
  return program.batches.map(({ queue, buffers }) => ({
    queue: queueAt(gpu, queue),
    pCommandBuffers: buffers.map((index) => primaries[index].handle),
    runs: buffers.flatMap((index) => primaries[index].runs),
  }));
}

const tagOf = ({ command, parameters }) => parameters[TAGS[command]]?.integer;

describe.each(METHODS)("with %s", (breadcrumbs) => {
  test.each([false, true])("the guilty command is a suspect, and no state is wrong (all marked: %s)", (all) => {
    const settings = { [`${LAYER}.breadcrumbs`]: breadcrumbs, [`${LAYER}.instrument_all_commands`]: all };
    const app = startApp({ layers: [LAYER], driver: "test", settings });
    const instance = app.createInstance();
    const property = fc.property(programs, (program) => {
      const gpu = open({ app, instance });
      const batches = build(gpu, program);
      const order = batches.flatMap(({ runs }, batch) => runs.map((run, place) => ({ ...run, batch, place })));
      const at = program.guilty % order.length;
      const { command, tag, batch, place } = order[at];
      const nth = order.slice(0, at + 1).filter((run) => run.tag === tag).length;
      app.driver.loseDeviceAt({ command, where: { [TAGS[command]]: tag }, nth });
      for (const { queue, pCommandBuffers } of batches)
        gpu.vk.try.vkQueueSubmit({ queue, pSubmits: [{ pCommandBuffers }] });
      expect(gpu.vk.try.vkDeviceWaitIdle().result).toBe(VK.ERROR_DEVICE_LOST);

      const crash = app.world.records("crash").at(-1)!;
      expect(crash).toMatchObject({ breadcrumbs, reason: "device_lost" });
      expect(crash.suspects.map(tagOf)).toContain(tag);
      expect(new Set(crash.suspects.map(({ submission }) => submission))).toEqual(new Set([batch + 1]));
      if (command === "vkCmdDispatch" || command === "vkCmdFillBuffer") {
        expect(crash.suspects).toMatchObject([{ exact: true }]);
      }

      // Finished buffers are not listed, so the commands are matched from the end.
      const submission = crash.queues
        .flatMap(({ submissions }) => submissions)
        .find((s) => s.submission === batch + 1)!;
      const listed = submission.commandBuffers.flatMap(({ commands }) => commands).filter(tagOf);
      const first = batches[batch].runs.length - listed.length;
      expect(first).toBeLessThanOrEqual(place);
      listed.forEach(({ state }, index) => {
        const wrong = first + index < place ? "not_begun" : "finished";
        if (first + index === place) expect(state).toBe("begun");
        else expect(state).not.toBe(wrong);
      });
    });
    fc.assert(property, { seed: METHODS.indexOf(breadcrumbs) * 2 + Number(all), numRuns: 25, endOnFailure: true });
  });
});
