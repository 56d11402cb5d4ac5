import { bitCount, features, fits, has, hasOnly, isMultiple, must, on, queueFamily, target } from "@vkstrata/rules";
import { checkUnprotected } from "./unprotected";

const COMPUTE_STATISTIC = VK_QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT;

function checkRange(first: number, count: number, total: number, firstId: string, rangeId: string): void {
  must(firstId, first < total);
  if (first < total) must(rangeId, fits(first, count, total));
}

on("vkCmdResetQueryPool", ({ queryPool, firstQuery, queryCount }) => {
  checkRange(firstQuery, queryCount, queryPool.info.queryCount, "firstQuery-00796", "firstQuery-00797");
});

on("vkResetQueryPool", ({ queryPool, firstQuery, queryCount }) => {
  must("None-02665", features.hostQueryReset);
  checkRange(firstQuery, queryCount, queryPool.info.queryCount, "firstQuery-02666", "firstQuery-02667");
});

on(["vkCmdBeginQuery", "vkCmdBeginQueryIndexedEXT"], ({ commandBuffer, queryPool, query, flags }) => {
  checkUnprotected("commandBuffer-01885", commandBuffer);
  const { queryType, queryCount, pipelineStatistics } = queryPool.info;
  must("query-00802", query < queryCount);
  must("queryType-02804", queryType !== VK_QUERY_TYPE_TIMESTAMP);
  if (has(flags, VK_QUERY_CONTROL_PRECISE_BIT)) {
    must(
      "queryType-00800",
      features.occlusionQueryPrecise && queryType === VK_QUERY_TYPE_OCCLUSION,
      `${flags} needs the feature occlusionQueryPrecise, and ${queryType} to be VK_QUERY_TYPE_OCCLUSION`,
    );
  }

  const { queueFlags } = queueFamily;
  if (queryType === VK_QUERY_TYPE_OCCLUSION) must("queryType-00803", has(queueFlags, VK_QUEUE_GRAPHICS_BIT));
  if (queryType !== VK_QUERY_TYPE_PIPELINE_STATISTICS) return;
  if (!hasOnly(pipelineStatistics, COMPUTE_STATISTIC)) must("queryType-00804", has(queueFlags, VK_QUEUE_GRAPHICS_BIT));
  if (has(pipelineStatistics, COMPUTE_STATISTIC)) must("queryType-00805", has(queueFlags, VK_QUEUE_COMPUTE_BIT));
});

on(["vkCmdEndQuery", "vkCmdEndQueryIndexedEXT"], ({ commandBuffer, queryPool, query }) => {
  const isPlain = target === "vkCmdEndQuery";
  checkUnprotected(isPlain ? "commandBuffer-01886" : "commandBuffer-02344", commandBuffer);
  must(isPlain ? "query-00810" : "query-02343", query < queryPool.info.queryCount);
});

on(["vkCmdWriteTimestamp", "vkCmdWriteTimestamp2"], ({ queryPool, query }) => {
  const isOlder = target === "vkCmdWriteTimestamp";
  must(isOlder ? "timestampValidBits-00829" : "timestampValidBits-03863", queueFamily.timestampValidBits > 0);
  must(isOlder ? "queryPool-01416" : "queryPool-03861", queryPool.info.queryType === VK_QUERY_TYPE_TIMESTAMP);
  must(isOlder ? "query-04904" : "query-04903", query < queryPool.info.queryCount);
});

function valuesPerQuery({ queryType, pipelineStatistics }: VkQueryPoolCreateInfo): number {
  if (queryType === VK_QUERY_TYPE_PIPELINE_STATISTICS) return bitCount(pipelineStatistics);
  return queryType === VK_QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT ? 2 : 1;
}

type Reading = RuleTargets["vkGetQueryPoolResults" | "vkCmdCopyQueryPoolResults"];

/** From the start of the first result to the end of the last. */
function resultBytes({ queryPool, queryCount, stride, flags }: Reading): bigint {
  if (queryCount === 0) return 0n;
  const values = valuesPerQuery(queryPool.info) + Number(has(flags, VK_QUERY_RESULT_WITH_AVAILABILITY_BIT));
  return stride * BigInt(queryCount - 1) + BigInt(values * (has(flags, VK_QUERY_RESULT_64_BIT) ? 8 : 4));
}

function checkAligned(value: bigint, flags: number, narrowId: string, wideId: string): void {
  if (has(flags, VK_QUERY_RESULT_64_BIT)) must(wideId, isMultiple(value, 8));
  else must(narrowId, isMultiple(value, 4));
}

function checkNotPartial(id: string, { queryPool, flags }: Reading): void {
  if (has(flags, VK_QUERY_RESULT_PARTIAL_BIT))
    must(
      id,
      queryPool.info.queryType !== VK_QUERY_TYPE_TIMESTAMP,
      `${flags} is not allowed for the timestamps of ${queryPool}`,
    );
}

on("vkGetQueryPoolResults", (call) => {
  const { queryPool, firstQuery, queryCount, dataSize, stride, flags } = call;
  checkRange(firstQuery, queryCount, queryPool.info.queryCount, "firstQuery-00813", "firstQuery-00816");
  checkNotPartial("queryType-00818", call);
  // A single result makes no use of the stride.
  if (queryCount > 1) checkAligned(stride, flags, "flags-02827", "flags-00815");
  const needed = resultBytes(call);
  must("dataSize-00817", needed <= dataSize, `${dataSize} must be at least ${needed}`);
});

on("vkCmdCopyQueryPoolResults", (call) => {
  const { queryPool, firstQuery, queryCount, dstBuffer, dstOffset, stride, flags } = call;
  checkRange(firstQuery, queryCount, queryPool.info.queryCount, "firstQuery-00820", "firstQuery-00821");
  checkNotPartial("queryType-00827", call);
  checkAligned(dstOffset, flags, "flags-00822", "flags-00823");
  if (queryCount > 1) checkAligned(stride, flags, "flags-00822", "flags-00823");
  const { usage, size } = dstBuffer.info;
  must("dstBuffer-00825", has(usage, VK_BUFFER_USAGE_TRANSFER_DST_BIT));
  must("dstOffset-00819", dstOffset < size);
  if (dstOffset < size) must("dstBuffer-00824", fits(dstOffset, resultBytes(call), size));
});
