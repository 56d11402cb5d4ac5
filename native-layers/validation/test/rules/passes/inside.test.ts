import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { DEPTH, FEATURES, FORMS, pass, ref, RGBA, UNUSED } from "./passes";
import { continuing, framebufferOf, rect, viewOf } from "./targets";

const { breaks, allows } = area(["passes/inside"], { features: FEATURES });

const FIRST = { pColorAttachments: [ref(0), ref(UNUSED)], pDepthStencilAttachment: ref(1) };
const twoSubpasses = (viewMask = 0) => pass(2, [{}, { format: DEPTH }], [{ ...FIRST, viewMask }, { viewMask }]);
const AREA = rect(4, 4, 8, 8);
const RENDERING = {
  pNext: [
    { $type: "VkCommandBufferInheritanceRenderingInfo", rasterizationSamples: 1, pColorAttachmentFormats: [RGBA] },
  ],
};

const beginPass =
  (viewMask = 0) =>
  (gpu) => {
    const renderPass = twoSubpasses(viewMask)(gpu);
    const pAttachments = [viewOf(gpu, { arrayLayers: 2 }), viewOf(gpu, { format: DEPTH, arrayLayers: 2 })];
    const framebuffer = framebufferOf(gpu, renderPass, { pAttachments, layers: viewMask === 0 ? 2 : 1 });
    gpu.vk.vkCmdBeginRenderPass({ pRenderPassBegin: { renderPass, framebuffer, renderArea: AREA } });
  };
const beginRendering = (gpu) => gpu.beginRendering({ renderArea: AREA });
const steps =
  (...all) =>
  (gpu) =>
    all.forEach((step) => step(gpu));

for (const { form, id } of FORMS) {
  const [next, end] = ["vkCmdNextSubpass", "vkCmdEndRenderPass"].map(
    (name) => (gpu) => gpu.vk[form === 2 ? `${name}2` : name]({}),
  );
  allows(`each subpass in turn, twice, in form ${form}`, steps(beginPass(), next, end, beginPass(), next, end));
  breaks(id("vkCmdNextSubpass", "None-00909", "None-03102"), steps(beginPass(), next, next));
  breaks(id("vkCmdEndRenderPass", "None-00910", "None-03103"), steps(beginPass(), end));
  breaks(id("vkCmdEndRenderPass", "None-06170", "None-06171"), steps(beginRendering, end));
}
const endRendering = (gpu) => gpu.vk.vkCmdEndRendering({});
allows("ending rendering", steps(beginRendering, endRendering));
breaks("vkCmdEndRendering-None-06161", steps(beginPass(), endRendering));
breaks("vkCmdEndRendering-commandBuffer-06162", (gpu) =>
  gpu.vk.vkCmdEndRendering({ commandBuffer: continuing(gpu, RENDERING) }),
);

const clear =
  (attachment = {}, region = {}) =>
  (gpu, commandBuffer = gpu.commandBuffer) =>
    gpu.vk.vkCmdClearAttachments({
      commandBuffer,
      pAttachments: [{ aspectMask: VK.IMAGE_ASPECT_COLOR_BIT, ...attachment }],
      pRects: [{ rect: AREA, layerCount: 1, ...region }],
    });
const inPass = (attachment, region?) => steps(beginPass(), clear(attachment, region));
const own = (end) => `vkCmdClearAttachments-${end}`;

allows("clearing depth in the last layer", inPass({ aspectMask: VK.IMAGE_ASPECT_DEPTH_BIT }, { baseArrayLayer: 1 }));
allows("clearing an unused attachment", inPass({ colorAttachment: 1 }));
allows("clearing during dynamic rendering", steps(beginRendering, clear()));
allows("any rectangle where the area is inherited", (gpu) =>
  clear({}, { rect: rect() })(gpu, continuing(gpu, RENDERING)),
);
breaks(
  "VkClearAttachment-aspectMask-00019",
  inPass({ aspectMask: VK.IMAGE_ASPECT_COLOR_BIT | VK.IMAGE_ASPECT_DEPTH_BIT }),
);
breaks("VkClearAttachment-aspectMask-00020", inPass({ aspectMask: VK.IMAGE_ASPECT_METADATA_BIT }));
breaks(own("pAttachments-07270"), inPass({ aspectMask: VK.IMAGE_ASPECT_STENCIL_BIT }));
breaks(own("aspectMask-07271"), inPass({ colorAttachment: 2 }));
breaks(own("aspectMask-07271"), (gpu) =>
  clear()(gpu, continuing(gpu, { renderPass: twoSubpasses()(gpu), subpass: 1 })),
);
breaks(own("rect-02682"), inPass({}, { rect: rect(4, 4, 0, 1) }));
breaks(own("rect-02683"), inPass({}, { rect: rect(4, 4, 1, 0) }));
breaks(own("layerCount-01934"), inPass({}, { layerCount: 0 }));
breaks(own("pRects-00016"), inPass({}, { rect: rect(3, 4, 1, 1) }));
breaks(own("pRects-00016"), steps(beginRendering, clear({}, { rect: rect(4, 4, 8, 9) })));
breaks(own("pRects-06937"), inPass({}, { baseArrayLayer: 1, layerCount: 2 }));
breaks(own("baseArrayLayer-00018"), steps(beginPass(3), clear({}, { layerCount: 2 })));

const BY_EXTENSION = { apiVersion: "1.1", features: [], extensions: ["VK_KHR_create_renderpass2"] };
breaks("vkCmdNextSubpass2-None-03102", BY_EXTENSION, (gpu) => {
  const renderPass = gpu.vk.vkCreateRenderPass2KHR({ pCreateInfo: { pSubpasses: [{}, {}] } });
  const framebuffer = framebufferOf(gpu, renderPass);
  gpu.vk.vkCmdBeginRenderPass2KHR({ pRenderPassBegin: { renderPass, framebuffer, renderArea: AREA } });
  gpu.vk.vkCmdNextSubpass2KHR({});
  expect(gpu).toHaveReportedNothing();
  gpu.vk.vkCmdNextSubpass2KHR({});
});
