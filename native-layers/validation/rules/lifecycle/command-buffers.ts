// Beginning, ending and resetting. Freeing a pending command buffer, or its pool, is for src/lifecycle/in_use.cpp.
import { chained, features, has, hasOnly, must, on, type u32 } from "@vkstrata/rules";
import { isSurelyInsidePass } from "../barriers/recording";
import { hasSameDependencies, hasSameSubpasses, hasSameViewMasks } from "../passes/pass-facts";

export declare function isPending(commandBuffer: VkCommandBuffer): boolean;
declare function isOwnLevelSecondary(): boolean;
declare function isInitial(): boolean;
export declare function poolFlagsOf(commandBuffer: VkCommandBuffer): u32;
declare function subpassCountOf(renderPass: VkRenderPass): u32;
export declare function activeQueryCount(): u32;
/** Reports what has been destroyed or updated since a command of the present recording used it. */
declare function checkRecordedUses(): void;

const STILL_PENDING = "commandBuffer is pending. Wait for its last submission first";
const ALL_STATISTICS = 2 * VK_QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT - 1;

const resetsAlone = (commandBuffer: VkCommandBuffer): boolean =>
  has(poolFlagsOf(commandBuffer), VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);

on("vkResetCommandBuffer", ({ commandBuffer }) => {
  must("commandBuffer-00045", !isPending(commandBuffer), STILL_PENDING);
  must(
    "commandBuffer-00046",
    resetsAlone(commandBuffer),
    "commandBuffer's pool was created without VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT",
  );
});

on("vkBeginCommandBuffer", ({ commandBuffer }) => {
  if (isPending(commandBuffer)) must("commandBuffer-00049", false, STILL_PENDING);
  else if (!resetsAlone(commandBuffer))
    must(
      "commandBuffer-00050",
      isInitial(),
      "commandBuffer has been begun before, so reset its pool, or create that with VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT",
    );
});

on("vkBeginCommandBuffer", ({ pBeginInfo: { flags, pInheritanceInfo } }) => {
  if (!isOwnLevelSecondary()) {
    must(
      "commandBuffer-02840",
      !has(flags, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT | VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT),
      `${flags} must not be both for one submission and for simultaneous use`,
    );
    return;
  }
  must("commandBuffer-00051", pInheritanceInfo !== null);
  if (pInheritanceInfo === null || !has(pInheritanceInfo.queryFlags, VK_QUERY_CONTROL_PRECISE_BIT)) return;
  must(
    "commandBuffer-00052",
    pInheritanceInfo.occlusionQueryEnable && features.occlusionQueryPrecise,
    `${pInheritanceInfo.queryFlags} needs occlusionQueryEnable and the feature occlusionQueryPrecise`,
  );
});

on("VkCommandBufferBeginInfo", ({ flags, pInheritanceInfo }) => {
  if (pInheritanceInfo === null || !has(flags, VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT)) return;
  const { renderPass, subpass, framebuffer } = pInheritanceInfo;
  if (renderPass === null) {
    must(
      "flags-06002",
      chained(pInheritanceInfo, "VkCommandBufferInheritanceRenderingInfo") !== null,
      `${flags} needs a renderPass, or a VkCommandBufferInheritanceRenderingInfo, in pInheritanceInfo`,
    );
    return;
  }
  must("flags-06001", subpass < subpassCountOf(renderPass), `${renderPass} has no ${subpass}`);
  if (framebuffer === null) return;
  must(
    "flags-00055",
    hasSameSubpasses(renderPass, framebuffer) &&
      hasSameViewMasks(renderPass, framebuffer) &&
      hasSameDependencies(renderPass, framebuffer),
    `${framebuffer} was made for a render pass that is not compatible with ${renderPass}`,
  );
});

on("VkCommandBufferInheritanceInfo", ({ occlusionQueryEnable, queryFlags, pipelineStatistics }) => {
  if (features.inheritedQueries) {
    must("queryFlags-00057", hasOnly(queryFlags, VK_QUERY_CONTROL_PRECISE_BIT));
  } else {
    must(
      "occlusionQueryEnable-00056",
      !occlusionQueryEnable,
      `${occlusionQueryEnable} needs the feature inheritedQueries`,
    );
    must("queryFlags-02788", queryFlags === 0, `${queryFlags} needs the feature inheritedQueries`);
  }
  if (features.pipelineStatisticsQuery) must("pipelineStatistics-02789", hasOnly(pipelineStatistics, ALL_STATISTICS));
  else
    must(
      "pipelineStatistics-00058",
      pipelineStatistics === 0,
      `${pipelineStatistics} needs the feature pipelineStatisticsQuery`,
    );
});

on("vkEndCommandBuffer", () => {
  checkRecordedUses();
  if (!isOwnLevelSecondary())
    must("commandBuffer-00060", !isSurelyInsidePass(), "a render pass instance has not ended");
  must("commandBuffer-00061", activeQueryCount() === 0, "a query that was begun has not ended");
});
