// Which generated cases lavapipe can run, and objects that are valid enough for a real driver.
import { dependencyNames } from "@vkstrata/model";
import { VK } from "@vkstrata/testkit";
import type { Case } from "./cases";
import type { Makers } from "./fixtures";
import { vk } from "./routes";

const sampledImage = { descriptorType: VK.DESCRIPTOR_TYPE_SAMPLED_IMAGE };

export const LAVAPIPE_MAKERS: Makers = {
  VkBuffer: (gpu) => gpu.buffer(),
  VkBufferView: (gpu) =>
    gpu.vk.vkCreateBufferView({ pCreateInfo: { buffer: gpu.buffer(), format: VK.FORMAT_R32_UINT, range: 4 } }),
  VkDescriptorSet: (gpu) => gpu.descriptorSet([sampledImage]).set,
  VkFramebuffer: (gpu) => gpu.framebuffer(),
  VkImage: (gpu) => gpu.image(),
  VkImageView: (gpu) => gpu.view(),
  VkPipeline: (gpu) => gpu.computePipeline(),
  VkRenderPass: (gpu) => gpu.renderPass({ attachments: [{}, { format: VK.FORMAT_D16_UNORM }] }),
  VkShaderModule: (gpu) => gpu.shader("comp", "void main() {}"),
};

/** All of it is core, and it needs neither a second queue family nor an extension, nor what lavapipe leaves out. */
export function isOnLavapipe({ id, route }: Case): boolean {
  const names = [route.command, ...route.steps.map(({ type }) => type)];
  const isCore = (name: string): boolean =>
    dependencyNames((vk.commands[name] ?? vk.structs[name]).availability).some((each) => /^VK_VERSION/.test(each)) &&
    !/(KHR|EXT)$/.test(name);
  return (
    names.every(isCore) &&
    !/-(cmdpool|queuetype|videocoding|unique)$/.test(id) &&
    !/Ycbcr|BindSparse/.test(id + names.join())
  );
}
