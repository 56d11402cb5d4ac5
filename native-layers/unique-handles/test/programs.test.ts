import { createWorld, testWith } from "@vkstrata/testkit";
import { LAYER } from "./support";

/** Gives the program's output, having checked that the layer was on and that Khronos' layer below found no fault. */
function runAboveKhronos(program, args) {
  const world = createWorld({ layers: [LAYER, "khronos"], enableBy: "VK_INSTANCE_LAYERS", display: true });
  const { status, stdout, stderr } = world.run(program, args);
  expect({ status, faults: (stdout + stderr).match(/Validation (Error|Warning).*/g) }).toEqual({
    status: 0,
    faults: null,
  });
  expect(world.records("device")).toContainEqual(expect.objectContaining({ layer: LAYER }));
  return stdout;
}

const runBare = (program, args) => createWorld().run(program, args).stdout;

testWith("khronos")("the demo draws the same picture", () => {
  const args = ["--frames", "3"];
  const checksum = (output) => /checksum.*/.exec(output)[0];
  expect(checksum(runAboveKhronos("demo", args))).toBe(checksum(runBare("demo", args)));
});

testWith("vulkaninfo", "khronos")("vulkaninfo describes a window's surface", () => {
  expect(runAboveKhronos("vulkaninfo", [])).toContain("PRESENT_MODE_FIFO_KHR");
});

testWith("ffmpeg", "khronos")("ffmpeg blurs to the same pixels", () => {
  const input = "-v error -init_hw_device vulkan -f lavfi -i testsrc=size=64x64 -frames:v 2";
  const args = `${input} -vf format=rgba,hwupload,gblur_vulkan,hwdownload,format=rgba -f md5 -`.split(" ");
  const digest = runAboveKhronos("ffmpeg", args);
  expect(digest).toMatch(/^MD5=/);
  expect(digest).toBe(runBare("ffmpeg", args));
});
