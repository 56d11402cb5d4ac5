// What the timeline and the profile layer both owe, on a real driver.
import { createWorld, describeWith, openGpu, testWith, VK } from "@vkstrata/testkit";
import { dispatcher, draw, FRAME_END, multiviewPasses, openChecked, recorded, SIMULTANEOUS } from "./support";
import { submit, suspendedPass, workloadsOf } from "./support";

const EVERY_FRAME = { "profile.periodic_frame": 1 };
const endOf = ({ gpuStartNs, gpuNs }) => gpuStartNs + gpuNs;
const timed = { gpuStartNs: expect.any(Number), gpuNs: expect.any(Number) };

describeWith("khronos")("over Khronos' layer", () => {
  describe.each(["timeline", "profile"])("%s", (layer) => {
    const open = (more = {}) => openChecked([layer], { settings: EVERY_FRAME, ...more });

    test("a heavy dispatch measures heavier than a light one, also after a pass, and lies within the wait", () => {
      const gpu = open();
      const dispatch = dispatcher(gpu, 20_000);
      // The first use of a pipeline compiles it.
      dispatch(1);
      gpu.submitAndWait();
      for (let round = 0; round < 3; round++) {
        gpu.beginRenderPass();
        gpu.vk.vkCmdEndRenderPass();
        [1500, 1].forEach((groups) => dispatch(groups));
      }
      gpu.submitAndWait();
      gpu.submitAndWait({ pNext: [FRAME_END] });
      const workloads = workloadsOf(gpu).slice(1);
      const least = (kind) => Math.min(...workloads.filter((_, index) => index % 3 === kind).map(({ gpuNs }) => gpuNs));
      expect(least(1)).toBeGreaterThan(3 * Math.max(least(0), least(2)));
      expect(workloads[0].gpuStartNs).toBeGreaterThanOrEqual(workloads[0].submitNs);
      expect(endOf(workloads.at(-1))).toBeLessThan(gpu.world.records("frame")[0].endNs);
    });

    test("a buffer that is submitted several times before any wait gives a sample for each", () => {
      const gpu = open();
      const dispatch = dispatcher(gpu);
      const commandBuffer = recorded(gpu, { begin: { flags: SIMULTANEOUS } }, (buffer) => dispatch(4, buffer));
      submit(gpu, [commandBuffer, commandBuffer]);
      gpu.vk.vkQueueSubmit2({ pSubmits: [1, 2].map(() => ({ pCommandBufferInfos: [{ commandBuffer }] })) });
      gpu.vk.vkQueueWaitIdle();
      const starts = workloadsOf(gpu).map(({ gpuStartNs }) => gpuStartNs);
      expect(new Set(starts).size).toBe(4);
      expect(starts).toEqual(starts.toSorted((a, b) => a - b));
    });

    test("suspended and multiview passes are timed, and nothing that is added to them draws an error", () => {
      const gpu = open();
      submit(gpu, suspendedPass(gpu));
      multiviewPasses(gpu);
      gpu.submitAndWait();
      expect(workloadsOf(gpu)).toMatchObject([{ draws: 3, ...timed }, timed, timed]);
    });

    test("many workloads and submissions are all timed, in a batch with device masks too", () => {
      const gpu = open();
      const dstBuffer = gpu.buffer();
      const fill = () => gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
      gpu.app.repeat(1100, fill);
      gpu.submitAndWait({ pNext: [{ $type: "VkDeviceGroupSubmitInfo", pCommandBufferDeviceMasks: [1] }] });
      gpu.app.repeat(50, () => (fill(), gpu.submitAndWait()));
      expect(workloadsOf(gpu).map(({ gpuNs }) => typeof gpuNs)).toEqual(Array(1150).fill("number"));
    });

    test("the program's own timestamp and occlusion queries stay right", () => {
      const gpu = open({ features: ["occlusionQueryPrecise"] });
      const [samples, times] = [VK.QUERY_TYPE_OCCLUSION, VK.QUERY_TYPE_TIMESTAMP].map((queryType) => {
        const queryPool = gpu.vk.vkCreateQueryPool({ pCreateInfo: { queryType, queryCount: 1 } });
        gpu.vk.vkCmdResetQueryPool({ queryPool, queryCount: 1 });
        return queryPool;
      });
      gpu.vk.vkCmdBeginQuery({ queryPool: samples, flags: VK.QUERY_CONTROL_PRECISE_BIT });
      gpu.beginRenderPass();
      draw(gpu, gpu.graphicsPipeline(), 3);
      gpu.vk.vkCmdWriteTimestamp({ queryPool: times, pipelineStage: VK.PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT });
      gpu.vk.vkCmdEndRenderPass();
      gpu.vk.vkCmdEndQuery({ queryPool: samples });
      gpu.submitAndWait();
      const [count, time] = [samples, times].map((queryPool) => {
        const pData = new BigUint64Array(1);
        gpu.vk.vkGetQueryPoolResults({ queryPool, queryCount: 1, pData, stride: 8, flags: VK.QUERY_RESULT_64_BIT });
        return pData[0];
      });
      expect([count, time > 0n]).toEqual([256n, true]);
      expect(workloadsOf(gpu)).toMatchObject([timed]);
    });
  });

  test.each([
    ["timeline", "profile"],
    ["profile", "timeline"],
  ])("%s over %s gives one record for each workload, with all that either knows", (...layers) => {
    const gpu = openChecked(layers, { settings: { "profile.frame_list": "1" } });
    const dispatch = dispatcher(gpu);
    for (const groups of [1, 2, 3]) {
      dispatch(groups);
      gpu.submitAndWait({ pNext: [FRAME_END] });
    }
    const workloads = workloadsOf(gpu);
    expect(workloads).toMatchObject([1, 2, 3].map((x) => ({ layer: "timeline", size: { x }, ...timed })));
    expect(workloads.map(({ counters }) => counters.computeInvocations)).toEqual([undefined, 16, undefined]);
    expect(gpu.world.records("submission").map(({ commandBuffers }) => commandBuffers)).toEqual([1, 1, 1]);
  });
});

describe.each(["timeline", "profile"])("%s", (layer) => {
  const open = () =>
    openGpu({
      layers: [layer],
      settings: EVERY_FRAME,
      extensions: ["VK_EXT_frame_boundary"],
      features: ["frameBoundary"],
    });

  test("a stuck queue stalls no call, and a kill then costs only the times that never came", () => {
    const gpu = open();
    const [dstBuffer, event] = [gpu.buffer(), gpu.vk.vkCreateEvent()];
    gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
    gpu.submitAndWait({ pNext: [FRAME_END] });
    const stuck = recorded(gpu, { begin: { flags: SIMULTANEOUS } }, (commandBuffer) => {
      const stages = { srcStageMask: VK.PIPELINE_STAGE_HOST_BIT, dstStageMask: VK.PIPELINE_STAGE_TRANSFER_BIT };
      gpu.vk.vkCmdWaitEvents({ commandBuffer, pEvents: [event], ...stages });
      gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, size: 4 });
    });
    gpu.app.repeat(40, () => submit(gpu, [stuck], { pNext: [FRAME_END] }));
    gpu.app.kill();
    expect(gpu.world.records("workload").map(({ frame, gpuNs }) => [frame, gpuNs !== undefined])).toEqual(
      Array.from({ length: 41 }, (_, frame) => [frame, frame === 0]),
    );
  });

  test("the times of the last frame that was waited for survive a kill", () => {
    const gpu = open();
    gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 });
    gpu.submitAndWait({ pNext: [FRAME_END] });
    gpu.app.kill();
    expect(gpu.world.records("workload")).toMatchObject([timed]);
  });

  for (const driver of ["lavapipe", "swiftshader"]) {
    testWith(...(driver === "lavapipe" ? [] : [driver]))(`the demo draws the same pixels on ${driver}`, () => {
      const world = createWorld({ driver, layers: [layer], settings: EVERY_FRAME });
      const { stdout, status } = world.run("demo", ["--frames=2"]);
      expect([status, stdout]).toEqual([0, createWorld({ driver }).run("demo", ["--frames=2"]).stdout]);
      expect(world.records("workload").filter(({ frame }) => frame === 1)).toMatchObject(Array(6).fill(timed));
    });
  }
});
