import { VK } from "@vkstrata/testkit";
import { areaWithDifferences } from "./khronos-differences";
import { compute, graphics, idsOf } from "./support";

const { breaks, allows } = areaWithDifferences(["pipelines/bases"]);
const [BASE, DERIVED] = [VK.PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT, VK.PIPELINE_CREATE_DERIVATIVE_BIT];
const feedback = (count: number) => ({
  pNext: [
    {
      $type: "VkPipelineCreationFeedbackCreateInfo",
      pipelineStageCreationFeedbackCount: count,
      pPipelineCreationFeedback: new Uint8Array(16),
      pPipelineStageCreationFeedbacks: new Uint8Array(64),
    },
  ],
});

for (const [kind, other, first, order, control, counted] of [
  ["Compute", "graphics", 697, 695, "02875", "06566"],
  ["Graphics", "compute", 722, 720, "02878", "06594"],
] as const) {
  const [info, command, own] = [`Vk${kind}PipelineCreateInfo`, `vkCreate${kind}Pipelines`, kind.toLowerCase()];
  const batch = (all) => (gpu) =>
    gpu.vk.try[command]({ pCreateInfos: all(gpu).map((each) => gpu[`${own}PipelineInfo`](each)) });
  const byIndex = (basePipelineIndex: number, basePipelineHandle?) => ({
    flags: DERIVED,
    basePipelineIndex,
    basePipelineHandle,
  });
  const base = (gpu, flags = BASE, of = own) => gpu[`${of}Pipeline`]({ flags });

  breaks(
    `${info}-flags-00${first}`,
    batch((gpu) => [byIndex(-1, base(gpu, BASE, other))]),
  );
  breaks(
    `${info}-flags-00${first + 1}`,
    batch(() => [byIndex(1)]),
  );
  breaks(
    [2, 3].map((step) => `${info}-flags-00${first + step}`),
    batch((gpu) => [{ flags: BASE }, byIndex(0, base(gpu))]),
  );
  breaks(
    `${command}-flags-00${order}`,
    batch(() => [byIndex(1), { flags: BASE }]),
  );
  breaks(
    `${command}-flags-00${order + 1}`,
    batch((gpu) => [{}, byIndex(0), byIndex(-1, base(gpu, 0))]),
  );
  allows(
    `derivatives of ${own} pipelines`,
    batch((gpu) => [{ flags: BASE }, byIndex(0), byIndex(-1, base(gpu))]),
  );
  breaks(
    `${info}-pipelineCreationCacheControl-${control}`,
    batch(() => [{ flags: VK.PIPELINE_CREATE_EARLY_RETURN_ON_FAILURE_BIT }]),
  );
  breaks(
    `${info}-pipelineStageCreationFeedbackCount-${counted}`,
    batch(() => [feedback(3)]),
  );
}

breaks("VkComputePipelineCreateInfo-stage-00701", compute({ stage: { stage: VK.SHADER_STAGE_VERTEX_BIT } }));
breaks("VkGraphicsPipelineCreateInfo-flags-00764", graphics({ flags: VK.PIPELINE_CREATE_DISPATCH_BASE_BIT }));

const ofCache = idsOf("VkPipelineCacheCreateInfo");
const cache = (pCreateInfo) => (gpu) => gpu.vk.try.vkCreatePipelineCache({ pCreateInfo });
const data = (size: number, version: number, words = 8) =>
  cache({
    pInitialData: new Uint8Array(Uint32Array.from({ length: words }, (_, at) => [size, version][at] ?? 7).buffer),
  });
const UNREAD = { khronosDiffers: "it does not read a cache's data" };
breaks(
  ofCache("pipelineCreationCacheControl-02892"),
  cache({ flags: VK.PIPELINE_CACHE_CREATE_EXTERNALLY_SYNCHRONIZED_BIT }),
);
breaks(ofCache("initialDataSize-00768"), UNREAD, data(32, 1, 7));
breaks(ofCache("initialDataSize-00769"), UNREAD, data(7, 7));
breaks("VkPipelineCacheHeaderVersionOne-headerSize-04967", UNREAD, data(16, 1));
breaks("VkPipelineCacheHeaderVersionOne-headerVersion-04968", UNREAD, data(32, 2));
allows("the cache data of another driver", data(32, 1));
breaks("vkMergePipelineCaches-dstCache-00770", (gpu) => {
  const dstCache = gpu.vk.vkCreatePipelineCache();
  gpu.vk.try.vkMergePipelineCaches({ dstCache, pSrcCaches: [gpu.vk.vkCreatePipelineCache(), dstCache] });
});
