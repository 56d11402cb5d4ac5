import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { LAYER, moduleFrom, open, prepare, PUSHED, STORAGE } from "./support";

const SOURCE = `#version 450
${PUSHED} layout(binding = 0) buffer Data { int data[]; };
void main() {
  if (i > 0)
    data[0] = 1;
}
`;

function captureOfRun(value) {
  const gpu = open({ layers: [LAYER], settings: { [`${LAYER}.coverage`]: true } });
  const shader = moduleFrom(gpu, ["glslangValidator", "-V", "-g"], "a.comp", SOURCE);
  prepare(gpu, "compute", shader, gpu.descriptorSet([{ descriptorType: STORAGE, buffer: gpu.buffer() }]))(value);
  gpu.app.destroyAll();
  return gpu.world.captureFiles();
}

test("the coverage of two runs is merged in LCOV", () => {
  const cli = resolve(__dirname, "../../../packages/cli/bin/vkstrata.js");
  const args = [cli, "export", "--format", "lcov", ...[0, 1].flatMap(captureOfRun)];
  const lines = execFileSync(process.execPath, args, { encoding: "utf8" }).split("\n");
  expect(lines).toEqual(expect.arrayContaining([expect.stringMatching(/^SF:.*a\.comp$/), "DA:4,8", "DA:5,4"]));
});
