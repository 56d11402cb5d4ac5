import { existsSync, readdirSync, statSync } from "node:fs";
import { openGpu } from "@vkstrata/testkit";
import { exercise, frameEnd, recorded } from "./support";

const open = (more = {}) =>
  openGpu({ layers: ["timeline"], extensions: ["VK_EXT_frame_boundary"], features: ["frameBoundary"], ...more });

function renderFrames(gpu, count) {
  const dstBuffer = gpu.buffer();
  for (let frame = 0; frame < count; frame++) {
    gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
    gpu.submitAndWait({ pNext: [frameEnd(100 + frame)] });
  }
}

const numbers = (gpu, kind) => gpu.world.records(kind).map(({ frame }) => frame);

describe("frames", () => {
  test("follow one another on one clock", () => {
    const gpu = open();
    renderFrames(gpu, 3);
    const frames = gpu.world.records("frame");
    expect(frames.map(({ frame, frameId }) => [frame, frameId])).toEqual(
      [0, 1, 2].map((frame) => [frame, 100 + frame]),
    );
    expect(frames.slice(1).map(({ startNs }) => startNs)).toEqual(frames.slice(0, -1).map(({ endNs }) => endNs));
    for (const { frame, submitNs } of gpu.world.records("workload")) {
      expect(submitNs).toBeGreaterThan(frames[frame].startNs);
      expect(submitNs).toBeLessThan(frames[frame].endNs);
    }
  });

  test.each([
    ["timeline", "test-layer"],
    ["test-layer", "timeline"],
  ])("are counted once under %s and %s, which agree on each batch's frame", (...layers) => {
    const gpu = open({ layers, settings: { "test-layer.actions": "record" } });
    const dstBuffer = gpu.buffer();
    const pSubmits = [[frameEnd()], [{ ...frameEnd(), flags: 0 }], [frameEnd()], []].map((pNext) => {
      const commandBuffer = gpu.newCommandBuffer();
      gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, size: 4 });
      gpu.vk.vkEndCommandBuffer({ commandBuffer });
      return { pNext, pCommandBuffers: [commandBuffer] };
    });
    gpu.vk.vkQueueSubmit({ pSubmits });
    gpu.app.close();
    expect(numbers(gpu, "frame")).toEqual([0, 1]);
    expect(numbers(gpu, "workload")).toEqual([0, 1, 1, 2]);
    expect(recorded(gpu.world, "frame_end")).toEqual([{ ended: 0 }, { ended: 1 }]);
  });

  test("end at a present, unless the program has just marked their end itself", () => {
    const gpu = open({ present: true });
    const { present } = gpu.swapchain();
    present();
    gpu.submitAndWait({ pNext: [frameEnd()] });
    present();
    present({ pNext: [{ ...frameEnd(), flags: 0 }] });
    present();
    expect(gpu.world.records("frame").map(({ endedBy }) => endedBy)).toEqual(["present", "frame_boundary", "present"]);
  });

  test("do not end with a submission that fails", () => {
    const gpu = open({ driver: "test" });
    gpu.app.driver.failCall({ command: "vkQueueSubmit", result: "VK_ERROR_OUT_OF_DEVICE_MEMORY" });
    for (const frameID of [1, 2]) gpu.vk.try.vkQueueSubmit({ pSubmits: [{ pNext: [frameEnd(frameID)] }] });
    expect(gpu.world.records("frame")).toMatchObject([{ frame: 0, frameId: 2 }]);
  });
});

describe("the capture", () => {
  test.each(["SIGKILL", "SIGABRT"])("keeps every finished frame after %s", (signal) => {
    const gpu = open();
    renderFrames(gpu, 3);
    exercise(gpu);
    gpu.app.kill(signal);
    expect(numbers(gpu, "frame")).toEqual([0, 1, 2]);
    expect(numbers(gpu, "workload").slice(0, 3)).toEqual([0, 1, 2]);
  });

  test("keeps the work of a program that has no frames and destroys nothing, even from an exit handler", () => {
    const gpu = open();
    exercise(gpu);
    gpu.app.exit(0, () => exercise(gpu));
    expect(numbers(gpu, "workload")).toEqual([0, 0, 0, 0]);
  });

  test("goes where it began after the program changes its folder, and takes no file's place", () => {
    const gpu = open({ settings: { capture_dir: "a b/c" } });
    const second = gpu.world.start();
    gpu.world.write(`a b/c/${readdirSync(gpu.world.path("a b/c"))[0].replace(gpu.app.pid, second.pid)}`, "older");
    second.createInstance();
    const sizes = () =>
      readdirSync(gpu.world.path("a b/c")).map((file) => statSync(gpu.world.path(`a b/c/${file}`)).size);
    const before = sizes();
    expect(before).toHaveLength(3);
    expect(before).toContain("older".length);
    gpu.app.native.call("chdir", "/");
    renderFrames(gpu, 1);
    expect(Math.max(...sizes())).toBeGreaterThan(Math.max(...before));
  });

  test("of the timeline has a default folder, and other layers write none unasked", () => {
    const env = { VK_STRATA_CAPTURE_DIR: undefined };
    expect(readdirSync(open({ env }).world.path("vkstrata-out"))).toHaveLength(1);
    expect(existsSync(open({ env, layers: ["test-layer"] }).world.path("vkstrata-out"))).toBe(false);
  });

  test("that cannot be made is mentioned once, and the program carries on", () => {
    const gpu = open({
      layers: ["timeline", "test-layer"],
      files: { taken: "" },
      settings: { capture_dir: "taken/in" },
    });
    renderFrames(gpu, 2);
    exercise(gpu);
    expect(gpu.app.stderr).toMatch(
      /^vkstrata: the capture stops here: cannot write ".*taken\/in": Not a directory.*\n$/,
    );
  });

  test("stops with one message when the disk is full, and what it has stays readable", () => {
    const gpu = open();
    renderFrames(gpu, 2);
    const { native, pid } = gpu.app;
    const [file] = gpu.world.captureFiles();
    const descriptor = readdirSync(`/proc/${pid}/fd`).find(
      (fd) => statSync(`/proc/${pid}/fd/${fd}`).ino === statSync(file).ino,
    );
    const WRITE_ONLY = 1;
    native.call("dup2", native.call("open", "/dev/full", WRITE_ONLY), Number(descriptor));
    renderFrames(gpu, 2);
    expect(gpu.app.stderr).toMatch(/^vkstrata: the capture stops here: .*No space left on device.*\n$/);
    expect(numbers(gpu, "frame")).toEqual([0, 1]);
  });
});
