import { formatSummary, summarize } from "@vkstrata/analysis";
import { describeWith } from "@vkstrata/testkit";
import { bufferOf, heard, moduleFrom, open, prepare, PUSHED, STORAGE } from "./support";

function start(gpu, name, lines) {
  const source = `#version 450\n${PUSHED} layout(binding = 0) buffer Data { int data[]; }; void main() {\n${lines.join("\n")} }`;
  const shader = moduleFrom(gpu, ["glslangValidator", "-V", "-g"], name, source);
  return prepare(gpu, "compute", shader, gpu.descriptorSet([{ descriptorType: STORAGE, buffer: bufferOf(gpu, [0]) }]));
}

const placesIn = (messages) => messages.map((text) => /\w+\.comp:\d+/.exec(text)[0]);

describeWith("khronos")("each faulty place", () => {
  test("has its own limit on repeats, and its own entry in the summary", async () => {
    const gpu = open({ settings: { "shader-check.duplicate_message_limit": 1 } });
    const first = start(gpu, "a.comp", ["data[i] = 1;", "data[i - 1] = 2;"]);
    const second = start(gpu, "b.comp", ["data[i] = 3;"]);
    const shown = [first(1), first(1), first(2), second(1)];
    expect(shown.map(placesIn)).toEqual([["a.comp:3"], [], ["a.comp:4"], ["b.comp:3"]]);
    gpu.app.destroyAll();
    const summary = await summarize(gpu.world.captureFiles());
    expect(summary.processes[0].findings.map(({ count }) => count)).toEqual([3, 1, 1]);
    expect(formatSummary(summary).match(/\w+\.comp:\d+/g)).toEqual(["a.comp:3", "a.comp:4", "b.comp:3"]);
  });

  test("of one invocation is reported, up to eight in a row", () => {
    const gpu = open();
    const lines = Array.from({ length: 9 }, (_, offset) => `data[i + ${offset}] = 1;`);
    expect(placesIn(start(gpu, "a.comp", lines)(1))).toEqual([3, 4, 5, 6, 7, 8, 9, 10].map((line) => `a.comp:${line}`));
  });

  test("is reported once, when invocations share some of their faults", () => {
    const gpu = open();
    const lines = ["data[i] = 1;", "if (gl_GlobalInvocationID.x == 3) data[i + 1] = 1;"];
    expect(placesIn(start(gpu, "a.comp", lines)(1)).sort()).toEqual(["a.comp:3", "a.comp:4"]);
    expect(heard(gpu)).toEqual([]);
  });
});
