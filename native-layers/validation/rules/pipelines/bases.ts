// What both kinds of pipeline have: derivatives, creation flags, and caches.
import { chained, features, has, hasAny, infoOf, must, on, target, type u32 } from "@vkstrata/rules";

/** Even where the specification ignores the handle. */
declare function hasBaseHandle(): boolean;
declare function cacheHeaderWord(index: u32): u32;

const IS_COMPUTE = target === "VkComputePipelineCreateInfo" || target === "vkCreateComputePipelines";
const byKind = (compute: string, graphics: string): string => (IS_COMPUTE ? compute : graphics);
const INFO = IS_COMPUTE ? "VkComputePipelineCreateInfo" : "VkGraphicsPipelineCreateInfo";

const CACHE_CONTROL =
  VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT | VK_PIPELINE_CREATE_EARLY_RETURN_ON_FAILURE_BIT;

on(
  ["VkComputePipelineCreateInfo", "VkGraphicsPipelineCreateInfo"],
  ({ flags, basePipelineHandle, basePipelineIndex }) => {
    if (hasAny(flags, CACHE_CONTROL)) {
      const id = byKind("pipelineCreationCacheControl-02875", "pipelineCreationCacheControl-02878");
      must(id, features.pipelineCreationCacheControl, `${flags} needs the feature pipelineCreationCacheControl`);
    }
    if (!has(flags, VK_PIPELINE_CREATE_DERIVATIVE_BIT)) return;
    if (basePipelineIndex !== -1) {
      const message = `${basePipelineIndex} and basePipelineHandle must not both name a base`;
      must(byKind("flags-00699", "flags-00724"), !hasBaseHandle(), message);
      must(byKind("flags-00700", "flags-00725"), !hasBaseHandle(), message);
      return;
    }
    must(
      byKind("flags-00697", "flags-00722"),
      basePipelineHandle !== null && infoOf(basePipelineHandle, INFO) !== null,
      `${basePipelineHandle} must be a pipeline of the same kind, as ${basePipelineIndex} names no base`,
    );
  },
);

on(["vkCreateComputePipelines", "vkCreateGraphicsPipelines"], ({ pCreateInfos }) => {
  const allowing = byKind("flags-00696", "flags-00721");
  for (const [index, { flags, basePipelineHandle, basePipelineIndex: base }] of pCreateInfos.entries()) {
    if (!has(flags, VK_PIPELINE_CREATE_DERIVATIVE_BIT)) continue;
    if (basePipelineHandle !== null) {
      const info = infoOf(basePipelineHandle, INFO);
      if (info !== null) must(allowing, has(info.flags, VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT));
    } else if (base < 0 || base >= pCreateInfos.length) {
      const id = byKind(
        "VUID-VkComputePipelineCreateInfo-flags-00698",
        "VUID-VkGraphicsPipelineCreateInfo-flags-00723",
      );
      must(id, false, `${base} must be an index into pCreateInfos`);
    } else if (base >= index) {
      must(byKind("flags-00695", "flags-00720"), false, `${base} must be that of an earlier element`);
    } else {
      must(allowing, has(pCreateInfos[base].flags, VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT));
    }
  }
});

on("VkComputePipelineCreateInfo", (info) => {
  must("stage-00701", info.stage.stage === VK_SHADER_STAGE_COMPUTE_BIT);
  const feedback = chained(info, "VkPipelineCreationFeedbackCreateInfo");
  if (feedback !== null)
    must("pipelineStageCreationFeedbackCount-06566", feedback.pipelineStageCreationFeedbackCount <= 1);
});

on("VkGraphicsPipelineCreateInfo", (info) => {
  must("flags-00764", !has(info.flags, VK_PIPELINE_CREATE_DISPATCH_BASE_BIT));
  const feedback = chained(info, "VkPipelineCreationFeedbackCreateInfo");
  if (feedback !== null && feedback.pipelineStageCreationFeedbackCount !== 0)
    must("pipelineStageCreationFeedbackCount-06594", feedback.pipelineStageCreationFeedbackCount === info.stageCount);
});

const HEADER_SIZE = 32;

// Data from another driver or version is valid, and merely ignored.
on("VkPipelineCacheCreateInfo", ({ flags, initialDataSize }) => {
  if (has(flags, VK_PIPELINE_CACHE_CREATE_EXTERNALLY_SYNCHRONIZED_BIT)) {
    const message = `${flags} needs the feature pipelineCreationCacheControl`;
    must("pipelineCreationCacheControl-02892", features.pipelineCreationCacheControl, message);
  }
  if (initialDataSize === 0n) return;
  if (initialDataSize < BigInt(HEADER_SIZE)) {
    must("initialDataSize-00768", false, `${initialDataSize} is less than the header of any cache's data`);
    return;
  }
  const [size, version] = [cacheHeaderWord(0), cacheHeaderWord(1)];
  const isVersionOne = version === VK_PIPELINE_CACHE_HEADER_VERSION_ONE;
  if (size !== HEADER_SIZE && !isVersionOne) {
    must("initialDataSize-00769", false, "pInitialData does not start with the header of a cache's data");
    return;
  }
  must("VUID-VkPipelineCacheHeaderVersionOne-headerSize-04967", size === HEADER_SIZE);
  must("VUID-VkPipelineCacheHeaderVersionOne-headerVersion-04968", isVersionOne);
});

on("vkMergePipelineCaches", ({ dstCache, pSrcCaches }) => {
  for (const source of pSrcCaches) must("dstCache-00770", source !== dstCache);
});
