import { VK } from "@vkstrata/testkit";

export const FEATURES = {
  features: ["hostQueryReset", "multiview", "synchronization2", "dynamicRendering", "transformFeedback"],
  extensions: ["VK_EXT_transform_feedback"],
};
export const TIMESTAMPS = { queryType: VK.QUERY_TYPE_TIMESTAMP };
export const STREAMS = { queryType: VK.QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT };

/** Four occlusion queries that have never been reset, unless `info` says otherwise, and the commands on them. */
export function pool(gpu, info = {}) {
  const { vk } = gpu;
  const queryPool = vk.vkCreateQueryPool({ pCreateInfo: { queryCount: 4, ...info } });
  const on =
    (command: string, fixed = {}) =>
    (query = 0, params = {}) =>
      vk[command]({ queryPool, query, ...fixed, ...params });
  const onRange =
    (command: string, fixed = () => ({})) =>
    (firstQuery = 0, queryCount = 4 - firstQuery, params = {}) =>
      vk[command]({ queryPool, firstQuery, queryCount, ...fixed(), ...params });
  return {
    begin: on("vkCmdBeginQuery"),
    end: on("vkCmdEndQuery"),
    beginIndexed: on("vkCmdBeginQueryIndexedEXT"),
    endIndexed: on("vkCmdEndQueryIndexedEXT"),
    stamp: on("vkCmdWriteTimestamp", { pipelineStage: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT }),
    stamp2: on("vkCmdWriteTimestamp2", { stage: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT }),
    reset: onRange("vkCmdResetQueryPool"),
    hostReset: onRange("vkResetQueryPool"),
    copy: onRange("vkCmdCopyQueryPoolResults", () => ({ dstBuffer: gpu.buffer(), stride: 16 })),
  };
}

/** Begins a pass without attachments, with a subpass for each view mask. */
export function beginPass(gpu, ...pViewMasks: number[]) {
  const pNext = [{ $type: "VkRenderPassMultiviewCreateInfo", pViewMasks }];
  gpu.beginRenderPass({
    renderPass: gpu.renderPass({ attachments: [], pSubpasses: pViewMasks.map(() => ({})), pNext }),
  });
}
