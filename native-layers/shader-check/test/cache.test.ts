import { rmSync } from "node:fs";
import { join } from "node:path";
import { compileGlsl } from "@vkstrata/testkit";
import { LAYER, open, validateDumps, WRITER } from "./support";

/** A module of 200 KB, most of it one name, that is the same only for the same letter. */
function bigModule(gpu, letter) {
  const OP_NAME = 5;
  const NAME_WORDS = 50_000;
  const code = compileGlsl("comp", WRITER);
  let at = 5;
  while ((code[at] & 0xffff) !== OP_NAME) at += code[at] >>> 16;
  const name = [((NAME_WORDS + 3) << 16) | OP_NAME, code[at + 1], ...Array(NAME_WORDS).fill(letter * 0x01010101), 0];
  const pCode = Uint32Array.from([...code.slice(0, at), ...name, ...code.slice(at)]);
  return gpu.vk.vkCreateShaderModule({ pCreateInfo: { pCode } });
}

test("a full cache drops its oldest shader, which keeps its counters when it is rewritten again", () => {
  const settings = { [`${LAYER}.cache_mib`]: 1, [`${LAYER}.coverage`]: true };
  const gpu = open({ driver: "test", layers: [LAYER], settings });
  const [a, b, c] = [65, 66, 67].map((letter) => bigModule(gpu, letter));
  const rewrites = (shader) => {
    rmSync(join(gpu.world.directory, "dump"), { recursive: true, force: true });
    gpu.computePipeline({ shader });
    return validateDumps(gpu.world);
  };
  expect([a, b, a, c, b, a].map(rewrites)).toEqual([1, 1, 0, 1, 0, 1]);
  gpu.app.destroyAll();
  expect(gpu.world.records("shader")).toHaveLength(3);
});
