// Short forms of commands that take structs.
#pragma once

#include <initializer_list>

#include "vk/vulkan.h"

namespace strata::demo {

/// One side of a barrier. `layout` is for images.
struct Use {
  VkPipelineStageFlags stage;
  VkAccessFlags access;
  VkImageLayout layout;
};

/// Begins a buffer for one submission. `inheritance` is for a secondary within a render pass.
void beginCommands(VkCommandBuffer commands, const VkCommandBufferInheritanceInfo* inheritance = nullptr);
void beginPass(VkCommandBuffer commands, VkRenderPass pass, VkFramebuffer target, VkExtent2D extent,
               std::initializer_list<VkClearValue> clearValues);
void clearColor(VkCommandBuffer commands, VkClearValue value, VkExtent2D extent);
void memoryBarrier(VkCommandBuffer commands, Use before, Use after);
void colorImageBarrier(VkCommandBuffer commands, VkImage image, Use before, Use after);

}  // namespace strata::demo
