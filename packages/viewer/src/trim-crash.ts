import type { Crash } from "@vkstrata/analysis";

const MAX_CRASH_COMMANDS = 5000;
const MAX_PER_BUFFER = 1000;

/** Keeps the commands around where each command buffer stopped, and counts the rest in `commandsLeftOut`. */
export function trimCrash(crash: Crash): void {
  const buffers = crash.queues.flatMap(({ submissions }) =>
    submissions.flatMap(({ commandBuffers }) => commandBuffers),
  );
  let budget = MAX_CRASH_COMMANDS;
  for (const buffer of buffers.sort((a, b) => Number(b.state === "begun") - Number(a.state === "begun"))) {
    const { commands } = buffer;
    const count = Math.min(commands.length, MAX_PER_BUFFER, budget);
    const stop = commands.findIndex(({ state }) => state !== "finished");
    const first = Math.max(0, Math.min(stop - Math.floor(count / 2), commands.length - count));
    buffer.commands = commands.slice(first, first + count);
    buffer.commandsLeftOut += commands.length - count;
    budget -= count;
  }
}
