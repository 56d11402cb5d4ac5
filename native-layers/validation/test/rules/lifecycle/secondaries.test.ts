import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  CONTINUES,
  execute,
  fake,
  fill,
  link,
  pending,
  protectedPool,
  recorded,
  secondary,
  SIMULTANEOUS,
  UNASSIGNED,
  UNCHECKED,
} from "./support";

const { breaks, allows } = area(["lifecycle/secondaries"], { features: ["dynamicRendering", "multiview"] });

const ids = (...ends) => ends.map((end) => `vkCmdExecuteCommands-${end}`);
const run = (make) => (gpu) => execute(...[make(gpu)].flat())(gpu.vk);
const twice = (handle) => [handle, handle];
const held = (gpu, inner) => (pending(gpu, recorded(gpu, {}, execute(inner))), inner);

allows("a simultaneous secondary many times, while it is pending", (gpu) => {
  const inner = held(gpu, secondary(gpu, { flags: SIMULTANEOUS }));
  execute(inner, inner)(gpu.vk);
  execute(inner)(gpu.vk);
  gpu.submitAndWait();
});
breaks(ids("pCommandBuffers-00088"), run(recorded));
breaks(
  ids("pCommandBuffers-00089"),
  UNASSIGNED,
  run((gpu) => gpu.newCommandBuffer({ secondary: true })),
);
breaks(ids("pCommandBuffers-00089"), UNASSIGNED, (gpu) => {
  const buffer = gpu.buffer();
  const inner = secondary(gpu, {}, fill(buffer));
  gpu.vk.vkDestroyBuffer({ buffer });
  execute(inner)(gpu.vk);
});
breaks(
  ids("pCommandBuffers-00091"),
  run((gpu) => held(gpu, secondary(gpu))),
);
breaks(ids("pCommandBuffers-00092"), (gpu) => twice(secondary(gpu)).forEach((inner) => execute(inner)(gpu.vk)));
breaks(
  ids("pCommandBuffers-00093"),
  run((gpu) => twice(secondary(gpu))),
);
breaks(
  ids("pCommandBuffers-00094"),
  { driver: "test" },
  run((gpu) => secondary(gpu, { commandPool: gpu.newCommandPool(1) })),
);
breaks(
  ids("commandBuffer-01820", "commandBuffer-01821"),
  fake(["protectedMemory"], { properties: { protectedNoFault: false } }),
  (gpu) => {
    const commandPool = protectedPool(gpu);
    execute(secondary(gpu, { commandPool }))(gpu.vk);
    recorded(gpu, { commandPool }, execute(secondary(gpu)));
  },
);

const OUTPUT = VK.PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
const FOR_SECONDARIES = VK.SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS;
const continuing = (gpu, pInheritanceInfo) => secondary(gpu, { flags: CONTINUES, pInheritanceInfo });
const twoSubpasses = (gpu) =>
  gpu.renderPass({
    pSubpasses: twice({ pColorAttachments: [{ layout: VK.IMAGE_LAYOUT_GENERAL }] }),
    pDependencies: [{ dstSubpass: 1, srcStageMask: OUTPUT, dstStageMask: OUTPUT }],
  });
const inPass =
  (make, contents = FOR_SECONDARIES) =>
  (gpu) => {
    const renderPass = twoSubpasses(gpu);
    const framebuffer = gpu.framebuffer({ renderPass });
    gpu.beginRenderPass({ renderPass, framebuffer, contents });
    execute(make(gpu, { renderPass, framebuffer }))(gpu.vk);
  };

allows("a secondary of a compatible pass, in each subpass", (gpu) => {
  inPass((gpu, { framebuffer }) => continuing(gpu, { renderPass: twoSubpasses(gpu), framebuffer }))(gpu);
  gpu.vk.vkCmdNextSubpass({ contents: FOR_SECONDARIES });
  execute(continuing(gpu, { renderPass: twoSubpasses(gpu), subpass: 1 }))(gpu.vk);
  gpu.vk.vkCmdEndRenderPass();
  fill(gpu.buffer())(gpu.vk);
  gpu.submitAndWait();
});
breaks(
  ids("pCommandBuffers-00100"),
  run((gpu) => continuing(gpu, { renderPass: gpu.renderPass() })),
);
breaks(ids("contents-06018"), inPass(continuing, VK.SUBPASS_CONTENTS_INLINE));
breaks(
  ids("pCommandBuffers-00096"),
  inPass((gpu) => secondary(gpu)),
);
breaks(
  ids("pBeginInfo-06020"),
  inPass((gpu) => continuing(gpu, { renderPass: gpu.renderPass() })),
);
breaks(
  ids("pCommandBuffers-06019", "pCommandBuffers-00099"),
  inPass((gpu, { renderPass }) =>
    continuing(gpu, { renderPass, subpass: 1, framebuffer: gpu.framebuffer({ renderPass }) }),
  ),
);

test("a subpass for secondaries takes no command of its own", () => {
  const gpu = openGpu({ layers: ["validation"] });
  gpu.beginRenderPass({ contents: FOR_SECONDARIES });
  gpu.label("allowed", () => {});
  expect(gpu).toHaveReportedNothing();
  gpu.vk.vkCmdClearAttachments({
    pAttachments: [{ aspectMask: VK.IMAGE_ASPECT_COLOR_BIT }],
    pRects: [{ rect: { extent: { width: 1, height: 1 } }, layerCount: 1 }],
  });
  expect(gpu).toHaveReported("STRATA-passes-inline-command");
});

const [RGBA, DEPTH, OTHER_DEPTH] = [
  VK.FORMAT_R8G8B8A8_UNORM,
  VK.FORMAT_D32_SFLOAT_S8_UINT,
  VK.FORMAT_D24_UNORM_S8_UINT,
];
const TAKES_SECONDARIES = VK.RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT;
const depths = (format) => ({ depthAttachmentFormat: format, stencilAttachmentFormat: format });
const rendering = (members) =>
  link("VkCommandBufferInheritanceRenderingInfo", {
    rasterizationSamples: 1,
    pColorAttachmentFormats: [RGBA],
    ...members,
  });
const inRendering =
  (members, { hasDepth = false, ...info } = {}) =>
  (gpu) => {
    const views = [gpu.view(gpu.image({ layout: VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL }))];
    if (hasDepth)
      views.push(gpu.view(gpu.image({ format: DEPTH, layout: VK.IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL })));
    gpu.beginRendering({ views, flags: TAKES_SECONDARIES, ...info });
    execute(continuing(gpu, rendering(members)))(gpu.vk);
  };
const NO_VIEW = { pColorAttachments: [{}] };

allows("the formats of the rendering", inRendering(depths(DEPTH), { hasDepth: true }));
allows("no format where there is no view", inRendering({ pColorAttachmentFormats: [VK.FORMAT_UNDEFINED] }, NO_VIEW));
breaks(ids("flags-06024"), inRendering({}, { flags: 0 }));
breaks(ids("pBeginInfo-06025"), (gpu) => {
  gpu.beginRendering({ flags: TAKES_SECONDARIES });
  execute(continuing(gpu, { renderPass: gpu.renderPass() }))(gpu.vk);
});
breaks(
  ids("flags-06026", "viewMask-06031", "colorAttachmentCount-06027"),
  inRendering({ flags: VK.RENDERING_SUSPENDING_BIT, viewMask: 1, pColorAttachmentFormats: [RGBA, RGBA] }),
);
breaks(
  ids("imageView-06028", "pDepthAttachment-06029", "pStencilAttachment-06030"),
  inRendering({ pColorAttachmentFormats: [VK.FORMAT_R8_UNORM], ...depths(OTHER_DEPTH) }, { hasDepth: true }),
);
breaks(
  ids("imageView-07606", "pDepthAttachment-06774", "pStencilAttachment-06775"),
  inRendering(depths(DEPTH), { ...NO_VIEW, pDepthAttachment: {}, pStencilAttachment: {} }),
);

const QUERIES = {
  ...fake(["inheritedQueries", "occlusionQueryPrecise", "pipelineStatisticsQuery", "transformFeedback"]),
  extensions: ["VK_EXT_transform_feedback"],
};
const PRECISE = VK.QUERY_CONTROL_PRECISE_BIT;
const STATISTICS = { queryType: VK.QUERY_TYPE_PIPELINE_STATISTICS, pipelineStatistics: 3 };
function beginQuery(vk, info = {}, flags = 0) {
  const queryPool = vk.vkCreateQueryPool({ pCreateInfo: { queryCount: 1, ...info } });
  vk.vkCmdResetQueryPool({ queryPool, queryCount: 1 });
  vk.vkCmdBeginQuery({ queryPool, flags });
  return queryPool;
}
const underQuery =
  (info, flags, pInheritanceInfo, record = undefined) =>
  (gpu) => {
    beginQuery(gpu.vk, info, flags);
    execute(secondary(gpu, { pInheritanceInfo }, record))(gpu.vk);
  };

allows(
  "inheriting a precise query",
  QUERIES,
  underQuery({}, PRECISE, { occlusionQueryEnable: true, queryFlags: PRECISE }),
);
allows("inheriting the pool's statistics", QUERIES, underQuery(STATISTICS, 0, { pipelineStatistics: 3 }));
breaks(ids("commandBuffer-00101"), underQuery({}, 0, {}));
breaks(ids("commandBuffer-00102", "commandBuffer-00103"), { ...QUERIES, ...UNCHECKED }, underQuery({}, PRECISE, {}));
breaks(
  ids("commandBuffer-00104"),
  { ...QUERIES, khronosDiffers: "It tests the two masks the other way round" },
  underQuery(STATISTICS, 0, { pipelineStatistics: 1 }),
);
breaks(
  ids("commandBuffer-07594"),
  { ...QUERIES, ...UNCHECKED },
  underQuery({ queryType: VK.QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT }, 0, {}),
);
breaks(
  ids("pCommandBuffers-00105"),
  { ...QUERIES, ...UNASSIGNED },
  underQuery({}, 0, { occlusionQueryEnable: true }, (vk) => vk.vkCmdEndQuery({ queryPool: beginQuery(vk) })),
);
