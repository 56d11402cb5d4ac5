import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { access, GRAPHICS_QUEUE, imageBarrier, layout, stages, unchecked } from "../barriers/support";
import { protectedBuffer } from "../commands/support";
import { fake } from "../resources/support";
import { rect } from "./targets";

const { breaks, allows } = area(["passes/attached"], { features: ["synchronization2", "dynamicRendering"] });

const bothForms = (end: string) => [`vkCmdPipelineBarrier-${end}`, `vkCmdPipelineBarrier2-${end}`];
const BY_REGION = { dependencyFlags: VK.DEPENDENCY_BY_REGION_BIT };
const FEEDBACK = {
  ...stages("COLOR_ATTACHMENT_OUTPUT", "FRAGMENT_SHADER"),
  srcAccessMask: access("COLOR_ATTACHMENT_WRITE"),
  dstAccessMask: access("INPUT_ATTACHMENT_READ"),
};
const GENERAL = [{ attachment: 0, layout: layout("GENERAL") }];

function recordBoth({ vk }, { srcStageMask, dstStageMask, ...accesses }, image = null) {
  const lists = (members) =>
    image ? { pImageMemoryBarriers: [{ ...image, ...members }] } : { pMemoryBarriers: [members] };
  vk.vkCmdPipelineBarrier({ srcStageMask, dstStageMask, ...BY_REGION, ...lists(accesses) });
  vk.vkCmdPipelineBarrier2({
    pDependencyInfo: { ...BY_REGION, ...lists({ srcStageMask, dstStageMask, ...accesses }) },
  });
}

/** A barrier in a subpass that reads its own attachment, and depends on itself for that. */
const barrierInPass =
  (change, { dependency = {}, on = "memory" } = {}) =>
  (gpu) => {
    const usage = VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK.IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    const [attached, other] = [0, 1].map(() => imageBarrier(gpu, { oldLayout: layout("GENERAL") }, { usage }));
    const renderPass = gpu.renderPass({
      pSubpasses: [{ pColorAttachments: GENERAL, pInputAttachments: GENERAL }],
      pDependencies: [{ ...FEEDBACK, ...BY_REGION, ...dependency }],
    });
    gpu.beginRenderPass({
      renderPass,
      framebuffer: gpu.framebuffer({ renderPass, views: [gpu.view(attached.image)] }),
    });
    recordBoth(gpu, { ...FEEDBACK, ...change }, { attached, other }[on]);
  };

const NO_ACCESS = { srcAccessMask: 0, dstAccessMask: 0 };
allows("the barrier that the dependency describes", barrierInPass({}, { on: "attached" }));
allows(
  "an earlier source and a later destination",
  { khronosDiffers: "It compares masks, and not the scopes that they stand for." },
  barrierInPass({ ...stages("LATE_FRAGMENT_TESTS"), ...NO_ACCESS }),
);
const UNCOVERED = bothForms("pDependencies-02285");
breaks(UNCOVERED, barrierInPass({}, { dependency: { srcSubpass: VK.SUBPASS_EXTERNAL } }));
breaks(UNCOVERED, barrierInPass({ dstAccessMask: access("SHADER_WRITE") }));
breaks(UNCOVERED, barrierInPass(NO_ACCESS, { dependency: { ...stages("FRAGMENT_SHADER"), ...NO_ACCESS } }));
breaks(UNCOVERED, barrierInPass(NO_ACCESS, { dependency: { ...stages("COLOR_ATTACHMENT_OUTPUT"), ...NO_ACCESS } }));
breaks(bothForms("image-04073"), barrierInPass({}, { on: "other" }));
breaks(bothForms("None-06191"), (gpu) => {
  gpu.beginRendering();
  recordBoth(gpu, FEEDBACK);
});

function beginBoth(gpu, renderPass, framebuffer = gpu.framebuffer({ renderPass })) {
  const pRenderPassBegin = { renderPass, framebuffer, renderArea: rect(), pClearValues: [{}, {}] };
  for (const suffix of ["", "2"])
    gpu.vk[`vkCmdBeginRenderPass${suffix}`]({ commandBuffer: gpu.newCommandBuffer(), pRenderPassBegin });
}
const withCompute = (gpu) => {
  const pDependencies = [
    { srcSubpass: VK.SUBPASS_EXTERNAL, ...stages("COMPUTE_SHADER", "FRAGMENT_SHADER") },
    { dstSubpass: VK.SUBPASS_EXTERNAL, ...stages("FRAGMENT_SHADER", "COMPUTE_SHADER") },
  ];
  beginBoth(gpu, gpu.renderPass({ pDependencies }));
};
allows("dependencies on compute work where the queue has it", withCompute);
breaks(
  ["-srcStageMask-06451", "-dstStageMask-06452", "2-srcStageMask-06453", "2-dstStageMask-06454"].map(
    (end) => `vkCmdBeginRenderPass${end}`,
  ),
  { ...GRAPHICS_QUEUE, ...unchecked },
  withCompute,
);

const attachTwice = (flags: number) => (gpu) => {
  const [renderPass, view] = [gpu.renderPass({ attachments: [{ flags }, { flags }] }), gpu.view()];
  beginBoth(gpu, renderPass, gpu.framebuffer({ renderPass, views: [view, view] }));
};
allows("one view twice in attachments that may alias", attachTwice(VK.ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT));
breaks(
  ["vkCmdBeginRenderPass-framebuffer-02532", "vkCmdBeginRenderPass2-framebuffer-02533"],
  unchecked,
  attachTwice(0),
);

const PROTECTED = fake(["protectedMemory"], { properties: { protectedNoFault: false } });
const clear = (isImageProtected: boolean, isBufferProtected: boolean) => (gpu) => {
  const commandBuffer = isBufferProtected ? protectedBuffer(gpu) : gpu.commandBuffer;
  const image = gpu.image({ flags: isImageProtected ? VK.IMAGE_CREATE_PROTECTED_BIT : 0 });
  gpu.beginRenderPass({ framebuffer: gpu.framebuffer({ views: [gpu.view(image)] }) }, commandBuffer);
  const pAttachments = [{ aspectMask: VK.IMAGE_ASPECT_COLOR_BIT }];
  gpu.vk.vkCmdClearAttachments({ commandBuffer, pAttachments, pRects: [{ rect: rect(), layerCount: 1 }] });
};
allows("a protected clear of a protected image", PROTECTED, clear(true, true));
breaks("vkCmdClearAttachments-commandBuffer-02504", PROTECTED, clear(true, false));
breaks("vkCmdClearAttachments-commandBuffer-02505", PROTECTED, clear(false, true));
