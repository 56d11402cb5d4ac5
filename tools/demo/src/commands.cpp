#include "commands.h"

#include "gpu.h"

namespace strata::demo {

void beginCommands(VkCommandBuffer commands, const VkCommandBufferInheritanceInfo* inheritance) {
  VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
                                .pInheritanceInfo = inheritance};
  if (inheritance != nullptr) info.flags |= VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT;
  check(vkBeginCommandBuffer(commands, &info), "begin a command buffer");
}

void beginPass(VkCommandBuffer commands, VkRenderPass pass, VkFramebuffer target, VkExtent2D extent,
               std::initializer_list<VkClearValue> clearValues) {
  const VkRenderPassBeginInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                   .renderPass = pass,
                                   .framebuffer = target,
                                   .renderArea = {.extent = extent},
                                   .clearValueCount = static_cast<uint32_t>(clearValues.size()),
                                   .pClearValues = clearValues.begin()};
  vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
}

void clearColor(VkCommandBuffer commands, VkClearValue value, VkExtent2D extent) {
  const VkClearAttachment attachment{VK_IMAGE_ASPECT_COLOR_BIT, 0, value};
  const VkClearRect whole{.rect = {.extent = extent}, .layerCount = 1};
  vkCmdClearAttachments(commands, 1, &attachment, 1, &whole);
}

void memoryBarrier(VkCommandBuffer commands, Use before, Use after) {
  const VkMemoryBarrier barrier{
      .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER, .srcAccessMask = before.access, .dstAccessMask = after.access};
  vkCmdPipelineBarrier(commands, before.stage, after.stage, 0, 1, &barrier, 0, nullptr, 0, nullptr);
}

void colorImageBarrier(VkCommandBuffer commands, VkImage image, Use before, Use after) {
  const VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                     .srcAccessMask = before.access,
                                     .dstAccessMask = after.access,
                                     .oldLayout = before.layout,
                                     .newLayout = after.layout,
                                     .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                     .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                     .image = image,
                                     .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
  vkCmdPipelineBarrier(commands, before.stage, after.stage, 0, 0, nullptr, 0, nullptr, 1, &barrier);
}

}  // namespace strata::demo
