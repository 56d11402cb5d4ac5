import { VK } from "@vkstrata/testkit";
import { onLavapipe, onTestDriver, sent } from "./support";

const BARRIER = "PipelineBarrier";
const recorded = (gpu) =>
  gpu.app.driver.calls().flatMap(({ command }) => (command.startsWith("vkCmd") ? command.slice(5) : []));

function splitPass(gpu, views) {
  const { RENDERING_SUSPENDING_BIT: suspending, RENDERING_RESUMING_BIT: resuming } = VK;
  for (const flags of [suspending, suspending | resuming, resuming]) {
    gpu.beginRendering({ views, flags });
    gpu.vk.vkCmdEndRendering();
  }
}

const WORKLOADS = {
  renderpass: ["BeginRenderPass", "Draw", "EndRenderPass"],
  compute: ["Dispatch"],
  tracerays: ["TraceRaysIndirect2KHR"],
  image_transfer: ["CopyImage"],
  buffer_transfer: ["FillBuffer"],
  as_build: ["BuildAccelerationStructuresKHR"],
  as_transfer: ["CopyAccelerationStructureKHR"],
};
const TYPES = Object.keys(WORKLOADS);

test.each(TYPES.map((type, index) => [type, TYPES.at(index - 2)]))("before %s and after %s alone", (before, after) => {
  const extensions = [
    "VK_KHR_acceleration_structure",
    "VK_KHR_ray_tracing_maintenance1",
    "VK_KHR_ray_tracing_pipeline",
  ];
  const settings = { barrier_before: before, barrier_after: after };
  const gpu = onTestDriver(settings, { device: { preset: "everything" }, extensions });
  for (const command of Object.values(WORKLOADS).flat()) gpu.vk.call(`vkCmd${command}`, {});
  expect(recorded(gpu)).toEqual(
    TYPES.flatMap((type) =>
      [type === before && BARRIER, ...WORKLOADS[type], type === after && BARRIER].filter(Boolean),
    ),
  );
});

test("the barrier is a full one", () => {
  const gpu = onTestDriver({ barrier_after: "compute" });
  gpu.vk.vkCmdDispatch();
  const { PIPELINE_STAGE_ALL_COMMANDS_BIT: all, ACCESS_MEMORY_WRITE_BIT: write } = VK;
  expect(sent(gpu, "vkCmdPipelineBarrier")).toMatchObject([
    {
      srcStageMask: all,
      dstStageMask: all | VK.PIPELINE_STAGE_HOST_BIT,
      pMemoryBarriers: [{ srcAccessMask: write, dstAccessMask: write | VK.ACCESS_MEMORY_READ_BIT }],
    },
  ]);
});

const EVERYWHERE = { barrier_before: "all", barrier_after: "all" };

test("none goes between a suspended pass and its resumption", () => {
  const gpu = onTestDriver(EVERYWHERE, { features: ["dynamicRendering"] });
  splitPass(gpu, []);
  const piece = ["BeginRendering", "EndRendering"];
  expect(recorded(gpu)).toEqual([BARRIER, ...piece, ...piece, ...piece, BARRIER]);
});

test("on lavapipe they are valid, and cure a hazard that Khronos' layer finds without them", () => {
  const env = { VK_LAYER_ENABLES: "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT" };
  const [plain, cured] = [{}, EVERYWHERE].map((settings) => {
    const gpu = onLavapipe(settings, { env, features: ["dynamicRendering"] });
    const [srcBuffer, dstBuffer] = [gpu.buffer({ size: 4 }), gpu.buffer({ size: 4 })];
    gpu.vk.vkCmdFillBuffer({ dstBuffer: srcBuffer, size: 4, data: 7 });
    gpu.vk.vkCmdCopyBuffer({ srcBuffer, dstBuffer, pRegions: [{ size: 4 }] });
    return gpu;
  });
  expect(plain).toHaveReported("SYNC-HAZARD-READ-AFTER-WRITE");
  cured.beginRenderPass();
  cured.vk.vkCmdEndRenderPass();
  splitPass(cured, []);
  cured.submitAndWait();
  expect(cured).toHaveReportedNothing();
});
