// What differs between the three forms of a batch.
#pragma once

#include <vector>

#include "strata/support/items.h"
#include "vk/chain.h"

namespace strata::recorder {

inline std::span<const VkCommandBuffer> listedBuffers(const VkSubmitInfo& batch) {
  return items(batch.pCommandBuffers, batch.commandBufferCount);
}
inline std::span<const VkCommandBufferSubmitInfo> listedBuffers(const VkSubmitInfo2& batch) {
  return items(batch.pCommandBufferInfos, batch.commandBufferInfoCount);
}
inline std::span<const VkCommandBuffer> listedBuffers(const VkBindSparseInfo&) { return {}; }

inline VkCommandBuffer bufferIn(VkCommandBuffer listed) { return listed; }
inline VkCommandBuffer bufferIn(const VkCommandBufferSubmitInfo& listed) { return listed.commandBuffer; }

inline void addBuffer(std::vector<VkCommandBuffer>& list, VkCommandBuffer buffer) { list.push_back(buffer); }
inline void addBuffer(std::vector<VkCommandBufferSubmitInfo>& list, VkCommandBuffer buffer) {
  list.push_back({kStructureType<VkCommandBufferSubmitInfo>, nullptr, buffer, 0});
}

inline void setBuffers(VkSubmitInfo& batch, const std::vector<VkCommandBuffer>& list) {
  batch.commandBufferCount = static_cast<uint32_t>(list.size());
  batch.pCommandBuffers = list.data();
}
inline void setBuffers(VkSubmitInfo2& batch, const std::vector<VkCommandBufferSubmitInfo>& list) {
  batch.commandBufferInfoCount = static_cast<uint32_t>(list.size());
  batch.pCommandBufferInfos = list.data();
}
inline void setBuffers(VkBindSparseInfo&, const std::vector<VkCommandBuffer>&) {}

/// Whether the layer may add command buffers of its own.
inline bool takesEscorts(const VkSubmitInfo& batch) {
  const auto* protection = findInChain<VkProtectedSubmitInfo>(batch.pNext);
  return (protection == nullptr || protection->protectedSubmit == VK_FALSE) &&
         findInChain<VkDeviceGroupSubmitInfo>(batch.pNext) == nullptr;
}
inline bool takesEscorts(const VkSubmitInfo2& batch) { return (batch.flags & VK_SUBMIT_PROTECTED_BIT) == 0; }
inline bool takesEscorts(const VkBindSparseInfo&) { return false; }

/// Calls wait(semaphore, value) and signal(semaphore, value) for each that the batch has.
template <typename Batch, typename Wait, typename Signal>
void forEachSemaphore(const Batch& batch, Wait wait, Signal signal) {
  if constexpr (std::is_same_v<Batch, VkSubmitInfo2>) {
    for (const auto& each : items(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount)) {
      wait(each.semaphore, each.value);
    }
    for (const auto& each : items(batch.pSignalSemaphoreInfos, batch.signalSemaphoreInfoCount)) {
      signal(each.semaphore, each.value);
    }
  } else {
    const auto* chained = findInChain<VkTimelineSemaphoreSubmitInfo>(batch.pNext);
    const VkTimelineSemaphoreSubmitInfo timeline = chained != nullptr ? *chained : VkTimelineSemaphoreSubmitInfo{};
    const auto visit = [](std::span<const VkSemaphore> semaphores, std::span<const uint64_t> values, auto& action) {
      for (size_t i = 0; i < semaphores.size(); ++i) action(semaphores[i], i < values.size() ? values[i] : 0);
    };
    visit(items(batch.pWaitSemaphores, batch.waitSemaphoreCount),
          items(timeline.pWaitSemaphoreValues, timeline.waitSemaphoreValueCount), wait);
    visit(items(batch.pSignalSemaphores, batch.signalSemaphoreCount),
          items(timeline.pSignalSemaphoreValues, timeline.signalSemaphoreValueCount), signal);
  }
}

}  // namespace strata::recorder
