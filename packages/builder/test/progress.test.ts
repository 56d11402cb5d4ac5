import { createProgress } from "../src/progress";

function record(stream: { isTTY?: boolean; columns?: number }) {
  const written: string[] = [];
  return { written, progress: createProgress({ ...stream, write: (text) => written.push(text) }) };
}

beforeEach(() => {
  jest.useFakeTimers();
  jest.replaceProperty(process, "env", { TERM: "xterm" });
});

test("a log gets plain lines, and an update only every ten seconds", () => {
  const { written, progress } = record({});
  const task = progress.start("Building a");
  task.update("1/3");
  jest.advanceTimersByTime(12_000);
  task.update("2/3");
  task.update("3/3");
  task.end("Built a");
  expect(written).toEqual(["Building a\n", "Building a 2/3\n", "Built a (12.0 s)\n"]);
});

test("a terminal gets one line for all tasks, which never wraps and is cleared at the end", () => {
  const { written, progress } = record({ isTTY: true, columns: 25 });
  const tasks = [progress.start("Building a"), progress.start("Building b")];
  tasks[0].update("1/3");
  expect(written.at(-1)).toBe("\r\x1b[KBuilding a 1/3, Building");
  tasks.forEach((task) => task.end());
  expect(written.at(-1)).toBe("\r\x1b[K");
  expect(written.join("")).not.toContain("\n");
});
