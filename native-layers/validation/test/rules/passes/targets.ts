// Views and framebuffers that a case can spoil.
import { VK } from "@vkstrata/testkit";
import { pass, ref, RGBA } from "./passes";

export const AS_COLOR = VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
export const AS_DEPTH = VK.IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
export const AS_TEXTURE = VK.IMAGE_USAGE_SAMPLED_BIT;
export const COLOR_PASS = pass(1, [{}], { pColorAttachments: [ref(0)] });
export const VOLUME = {
  imageType: VK.IMAGE_TYPE_3D,
  flags: VK.IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT,
  extent: { depth: 4 },
};

/** `view` is for the view, and the other members for its image. */
export const viewOf = (gpu, { view = {}, ...image } = {}) => gpu.view(gpu.image(image), view);

export const framebufferOf = (gpu, renderPass, info = {}) =>
  gpu.vk.vkCreateFramebuffer({ pCreateInfo: { renderPass, width: 16, height: 16, layers: 1, ...info } });

/** The members of a framebuffer without images. */
export const imageless = (...images: object[]) => ({
  flags: VK.FRAMEBUFFER_CREATE_IMAGELESS_BIT,
  attachmentCount: images.length,
  pNext: [
    {
      $type: "VkFramebufferAttachmentsCreateInfo",
      pAttachmentImageInfos: images.map((image) => ({
        usage: AS_COLOR,
        width: 16,
        height: 16,
        layerCount: 1,
        pViewFormats: [RGBA],
        ...image,
      })),
    },
  ],
});

export const rect = (x = 0, y = 0, width = 16, height = 16) => ({ offset: { x, y }, extent: { width, height } });
export const deviceArea = (area, deviceMask = 1) => ({
  pNext: [{ $type: "VkDeviceGroupRenderPassBeginInfo", deviceMask, pDeviceRenderAreas: [area] }],
});

/** Begins a secondary command buffer, by default inside a pass. */
export function continuing(gpu, pInheritanceInfo, flags = VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) {
  const pAllocateInfo = {
    commandPool: gpu.newCommandPool(),
    level: VK.COMMAND_BUFFER_LEVEL_SECONDARY,
    commandBufferCount: 1,
  };
  const [commandBuffer] = gpu.vk.vkAllocateCommandBuffers({ pAllocateInfo });
  gpu.vk.vkBeginCommandBuffer({ commandBuffer, pBeginInfo: { flags, pInheritanceInfo } });
  return commandBuffer;
}
