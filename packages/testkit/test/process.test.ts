import { existsSync } from "node:fs";
import { createWorld, openGpu, startApp, VK, WorkerEndedError } from "@vkstrata/testkit";
import { useFaultyLibrary } from "./faulty-library";

const faulty = useFaultyLibrary();
const label = { commandBuffer: 0n, pLabelInfo: { pLabelName: "a label that is longer than what free() overwrites" } };

test("a crash throws with the signal, the call, the place and stderr, and the next process is fine", () => {
  const app = startApp();
  const vk = app.vk.with({ via: faulty(app, "crash") });
  expect(() => vk.vkDeviceWaitIdle({ device: 0n })).toThrow(
    /died of SIGABRT in vkDeviceWaitIdle[^]*libfaulty.so.* .*giveUp[^]*last words/,
  );
  expect(() => app.createInstance()).toThrow("The worker has ended");
  expect(app.world.start().createInstance()).not.toBe(0n);
});

test("a garbage pointer reaches the driver", () => {
  expect(() => openGpu().vk.vkCreateBuffer({ pCreateInfo: 0xdeadn })).toThrow("died of SIGSEGV in vkCreateBuffer");
});

test("a hang throws, and says where", () => {
  const app = startApp();
  const vk = app.vk.with({ via: faulty(app, "hang"), timeoutMs: 50 });
  expect(() => vk.vkDeviceWaitIdle({ device: 0n })).toThrow(/hung for 50 ms in vkDeviceWaitIdle[^]*libfaulty.so\(hang/);
});

test("a death between calls fails the test when it closes", () => {
  const app = startApp();
  process.kill(app.pid, "SIGTERM");
  expect(() => app.world.close()).toThrow("died of SIGTERM");
});

test("a write to read-only inputs faults", () => {
  const app = startApp();
  const vk = app.vk.with({ via: faulty(app, "writeToLabel") });
  vk.vkCmdInsertDebugUtilsLabelEXT(label);
  expect(() => vk.with({ readOnly: true }).vkCmdInsertDebugUtilsLabelEXT(label)).toThrow("SIGSEGV");
});

test("outputs stay writable beside read-only inputs", () => {
  const vk = openGpu().vk.with({ readOnly: true });
  expect(vk.vkGetFenceStatus({ fence: vk.vkCreateFence() })).toBe(VK.NOT_READY);
});

test("inputs are overwritten after the call, unless they are kept", () => {
  const app = startApp();
  const vk = app.vk.with({ via: faulty(app, "keepLabel") });
  const read = faulty(app, "keptLastCharacter");
  const last = () => String.fromCharCode(Number(app.native.call(read, label.pLabelInfo.pLabelName.length) & 0xffn));
  vk.vkCmdInsertDebugUtilsLabelEXT(label);
  expect(last()).not.toBe("s");
  vk.vkCmdInsertDebugUtilsLabelEXT({
    ...label,
    pLabelInfo: app.keep({ $type: "VkDebugUtilsLabelEXT", ...label.pLabelInfo }),
  });
  expect(last()).toBe("s");
});

test("floats, and arguments on the stack, arrive", () => {
  const app = startApp();
  const bias = { commandBuffer: 7n, depthBiasConstantFactor: 0.5, depthBiasClamp: -2, depthBiasSlopeFactor: 3 };
  app.vk.with({ via: faulty(app, "printDepthBias") }).vkCmdSetDepthBias(bias);
  app.vk
    .with({ via: faulty(app, "printExtent") })
    .vkCmdTraceRaysNV({ commandBuffer: 0n, width: 1, height: 2, depth: 3 });
  expect(app.stdout).toBe("7 0.5 -2 3\n1 2 3\n");
});

test("an exit handler runs after the static destructors of libraries, and can call Vulkan", () => {
  const { app, vk } = openGpu();
  const destroyed = () => app.native.call(faulty(app, "areStaticsDestroyed")) & 1n;
  expect(destroyed()).toBe(0n);
  app.exit(3, () => {
    expect(destroyed()).toBe(1n);
    expect(vk.vkDeviceWaitIdle()).toBe(VK.SUCCESS);
    app.destroyAll();
  });
  expect(existsSync(`/proc/${app.pid}`)).toBe(false);
  expect.assertions(4);
});

test("a crash in an exit handler throws", () => {
  const app = startApp();
  expect(() => app.exit(0, () => app.native.call(faulty(app, "crash")))).toThrow(WorkerEndedError);
});

test.each(["SIGKILL", "SIGABRT", "SIGSEGV"] as const)("%s ends the process on purpose", (signal) => {
  const { app } = openGpu();
  app.kill(signal);
  expect(existsSync(`/proc/${app.pid}`)).toBe(false);
});

test("each process is fresh", () => {
  const world = createWorld();
  const counts = [world.start(), world.start()].map((app) => {
    app.native.call(faulty(app, "count"));
    return app.native.call(faulty(app, "counted")) & 0xffn;
  });
  expect(counts).toEqual([1n, 1n]);
});

test("memory use shows a leak", () => {
  const app = startApp();
  const vk = app.vk.with({ via: faulty(app, "leak") });
  const before = app.native.memoryUse();
  app.repeat(10_000, () => vk.vkCmdEndRenderPass({ commandBuffer: 0n }));
  const after = app.native.memoryUse();
  expect(after.heapBytes - before.heapBytes).toBeGreaterThanOrEqual(10_240_000);
  expect(after.residentBytes - before.residentBytes).toBeGreaterThan(9_000_000);
});

test("a library that does not load says why", () => {
  expect(() => startApp().native.symbol("f", "/nonexistent.so")).toThrow("No such file");
});

describe("a world that a test leaves open", () => {
  let left: { pid: number; directory: string };
  test("is there during the test", () => {
    const { app, world } = openGpu();
    left = { pid: app.pid, directory: world.directory };
    expect([existsSync(`/proc/${left.pid}`), existsSync(left.directory)]).toEqual([true, true]);
  });
  afterAll(() => {
    if (left) expect([existsSync(`/proc/${left.pid}`), existsSync(left.directory)]).toEqual([false, false]);
  });
});
