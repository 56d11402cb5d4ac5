import { statSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { compileGlsl } from "@vkstrata/testkit";
import fc from "fast-check";
import { LAYER, notes, open, PUSHED, validateDumps } from "./support";

const SOURCE = `${PUSHED}
  layout(binding = 0) buffer Data { mat2 turn; int data[]; } all[2];
  layout(binding = 1, r32i) uniform iimage2DArray picture;
  int read(int k) { return all[k].data[k]; }
  void main() {
    for (int k = 0; k < i; ++k) {
      switch (k) { case 0: all[0].turn[k][i] = 1; break; default: imageAtomicAdd(picture, ivec3(k), read(k)); }
    }
  }`;
const HEADER_WORDS = 5;

test("a module with one word changed is rewritten to a valid one, or goes down as it is with one note", () => {
  const settings = { [`${LAYER}.coverage`]: true };
  const gpu = open({ driver: { test: { record: ["vkCreateShaderModule"] } }, layers: [LAYER], settings });
  const code = compileGlsl("comp", SOURCE);
  // A small step makes an ID name its neighbour, which the validator often lets through.
  const change = fc.tuple(
    fc.integer({ min: HEADER_WORDS, max: code.length - 1 }),
    fc.constantFrom(-2, -1, 1, 2, 1 << 16, 1 << 30),
  );
  const changes = new Map(fc.sample(change, { seed: 1, numRuns: 300, unbiased: true }));
  const layout = gpu.pipelineLayout();
  for (const [place, step] of changes) {
    const pCode = code.map((word, index) => (index === place ? word + step : word));
    gpu.computePipeline({ shader: gpu.vk.vkCreateShaderModule({ pCreateInfo: { pCode } }), layout });
  }
  const rewritten = validateDumps(gpu.world, ["--skip-block-layout"]);
  expect(rewritten).toBeGreaterThan(20);
  expect(gpu.app.driver.calls("vkCreateShaderModule")).toHaveLength(changes.size + rewritten);
  expect(notes(gpu)).toEqual(Array(changes.size - rewritten).fill(expect.stringMatching(/^info 1 .*runs unchecked/)));
});

test("of an output with a million numbers, only the first are checked", () => {
  const gpu = open({ driver: "test", layers: [LAYER] });
  const shape = "[32][32][32][32]";
  gpu.graphicsPipeline({
    vertex: `layout(location = 0) out float many${shape}; float source${shape}; void main() { many = source; }`,
  });
  const folder = join(gpu.world.directory, "dump");
  const sizes = readdirSync(folder).map((name) => statSync(join(folder, name)).size);
  expect(sizes).toHaveLength(1);
  expect(sizes[0]).toBeLessThan(200_000);
});
