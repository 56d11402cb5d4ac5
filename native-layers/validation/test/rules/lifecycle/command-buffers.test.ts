import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { CONTINUES, fill, ONE_TIME, pending, recorded, secondary, SIMULTANEOUS, UNASSIGNED } from "./support";

const { breaks, allows } = area(["lifecycle/command-buffers"]);

const plainPool = (gpu) => gpu.vk.vkCreateCommandPool();
const begin = (gpu, commandBuffer) => gpu.vk.vkBeginCommandBuffer({ commandBuffer });
const inherits =
  (pInheritanceInfo, flags = 0) =>
  (gpu) =>
    secondary(gpu, { flags, pInheritanceInfo });
const QUERIES = { features: ["inheritedQueries", "occlusionQueryPrecise", "pipelineStatisticsQuery"], driver: "test" };
const OLDER_RULE = { khronosDiffers: "It reports 00049, which has since been limited to the pending state" };
const PRECISE = VK.QUERY_CONTROL_PRECISE_BIT;

allows("each way back to recording", (gpu) => {
  const commandPool = plainPool(gpu);
  const [alone, pooled] = [pending(gpu), pending(gpu, recorded(gpu, { commandPool, flags: ONE_TIME }))];
  gpu.vk.vkQueueWaitIdle();
  begin(gpu, alone);
  gpu.vk.vkResetCommandBuffer({ commandBuffer: alone });
  begin(gpu, alone);
  for (let round = 0; round < 2; round++) {
    gpu.vk.vkResetCommandPool({ commandPool });
    begin(gpu, pooled);
  }
});
allows("beginning again a recording that has become invalid", (gpu) => {
  const buffer = gpu.buffer();
  fill(buffer)(gpu.vk);
  gpu.vk.vkDestroyBuffer({ buffer });
  gpu.vk.vkBeginCommandBuffer();
  gpu.submitAndWait();
});
breaks("vkResetCommandBuffer-commandBuffer-00045", (gpu) =>
  gpu.vk.vkResetCommandBuffer({ commandBuffer: pending(gpu) }),
);
breaks("vkResetCommandBuffer-commandBuffer-00046", (gpu) =>
  gpu.vk.vkResetCommandBuffer({ commandBuffer: recorded(gpu, { commandPool: plainPool(gpu) }) }),
);
breaks("vkBeginCommandBuffer-commandBuffer-00049", (gpu) => begin(gpu, pending(gpu)));
allows("beginning again while recording", OLDER_RULE, (gpu) => {
  gpu.beginRenderPass();
  begin(gpu, gpu.commandBuffer);
  fill(gpu.buffer())(gpu.vk);
  gpu.submitAndWait();
});
breaks("vkBeginCommandBuffer-commandBuffer-00050", OLDER_RULE, (gpu) =>
  begin(gpu, gpu.newCommandBuffer({ commandPool: plainPool(gpu) })),
);
breaks("vkBeginCommandBuffer-commandBuffer-00050", (gpu) => begin(gpu, recorded(gpu, { commandPool: plainPool(gpu) })));
breaks("vkBeginCommandBuffer-commandBuffer-02840", (gpu) => recorded(gpu, { flags: ONE_TIME | SIMULTANEOUS }));
breaks("vkBeginCommandBuffer-commandBuffer-00051", (gpu) =>
  begin(gpu, gpu.newCommandBuffer({ secondary: true, begin: false })),
);

allows("a secondary for one simultaneous submission", inherits({}, ONE_TIME | SIMULTANEOUS));
allows(
  "inheriting every query",
  QUERIES,
  inherits({ occlusionQueryEnable: true, queryFlags: PRECISE, pipelineStatistics: 0x7ff }),
);
breaks("vkBeginCommandBuffer-commandBuffer-00052", QUERIES, inherits({ queryFlags: PRECISE }));
breaks("VkCommandBufferInheritanceInfo-queryFlags-00057", QUERIES, inherits({ queryFlags: 2 }));
breaks("VkCommandBufferInheritanceInfo-pipelineStatistics-02789", QUERIES, inherits({ pipelineStatistics: 1 << 20 }));
breaks(
  ["occlusionQueryEnable-00056", "queryFlags-02788", "pipelineStatistics-00058"].map(
    (id) => `VkCommandBufferInheritanceInfo-${id}`,
  ),
  inherits({ occlusionQueryEnable: true, queryFlags: 2, pipelineStatistics: 1 }),
);

allows("inheriting a pass that is compatible with the framebuffer's", (gpu) =>
  inherits({ renderPass: gpu.renderPass(), framebuffer: gpu.framebuffer() }, CONTINUES)(gpu),
);
breaks("VkCommandBufferBeginInfo-flags-06002", { features: ["dynamicRendering"] }, inherits({}, CONTINUES));
breaks("VkCommandBufferBeginInfo-flags-06000", (gpu) => {
  const renderPass = gpu.renderPass();
  gpu.vk.vkDestroyRenderPass({ renderPass });
  inherits({ renderPass }, CONTINUES)(gpu);
});
breaks("VkCommandBufferBeginInfo-flags-06001", (gpu) =>
  inherits({ renderPass: gpu.renderPass(), subpass: 1 }, CONTINUES)(gpu),
);
breaks("VkCommandBufferBeginInfo-flags-00055", (gpu) =>
  inherits(
    { renderPass: gpu.renderPass({ attachments: [{ format: VK.FORMAT_R8_UNORM }] }), framebuffer: gpu.framebuffer() },
    CONTINUES,
  )(gpu),
);

breaks("vkEndCommandBuffer-commandBuffer-00060", (gpu) => {
  gpu.beginRenderPass();
  gpu.vk.vkEndCommandBuffer();
});
breaks("vkEndCommandBuffer-commandBuffer-00061", (gpu) => {
  const queryPool = gpu.vk.vkCreateQueryPool({ pCreateInfo: { queryCount: 1 } });
  gpu.vk.vkCmdResetQueryPool({ queryPool, queryCount: 1 });
  gpu.vk.vkCmdBeginQuery({ queryPool });
  gpu.vk.vkEndCommandBuffer();
});
breaks("vkEndCommandBuffer-commandBuffer-00059", UNASSIGNED, (gpu) => {
  const buffer = gpu.buffer();
  fill(buffer)(gpu.vk);
  gpu.vk.vkDestroyBuffer({ buffer });
  gpu.vk.vkEndCommandBuffer();
});

function pushWith(gpu) {
  const stageFlags = VK.SHADER_STAGE_COMPUTE_BIT;
  const layout = gpu.vk.vkCreatePipelineLayout({ pCreateInfo: { pPushConstantRanges: [{ stageFlags, size: 4 }] } });
  gpu.vk.vkCmdPushConstants({ layout, stageFlags, pValues: new Uint8Array(4) });
  return () => gpu.vk.vkDestroyPipelineLayout({ pipelineLayout: layout });
}
allows("destroying a pipeline layout once the recording has ended", (gpu) => {
  const destroy = pushWith(gpu);
  gpu.vk.vkEndCommandBuffer();
  destroy();
  pending(gpu, gpu.commandBuffer);
});
allows("destroying a pipeline layout during the recording, as later releases permit", (gpu) => {
  pushWith(gpu)();
  gpu.vk.vkEndCommandBuffer();
});
