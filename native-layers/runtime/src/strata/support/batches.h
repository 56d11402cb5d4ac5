#pragma once

#include "strata/objects/live_objects.h"

namespace strata {

/// Visits the command buffers of one batch in order, leaving out any that this layer does not know.
template <typename Visit>
void forEachCommandBuffer(const VkSubmitInfo& batch, Visit visit) {
  for (VkCommandBuffer handle : items(batch.pCommandBuffers, batch.commandBufferCount)) {
    if (CommandBuffer* buffer = findCommandBuffer(handle)) visit(*buffer);
  }
}

template <typename Visit>
void forEachCommandBuffer(const VkSubmitInfo2KHR& batch, Visit visit) {
  for (const auto& info : items(batch.pCommandBufferInfos, batch.commandBufferInfoCount)) {
    if (CommandBuffer* buffer = findCommandBuffer(info.commandBuffer)) visit(*buffer);
  }
}

}  // namespace strata
