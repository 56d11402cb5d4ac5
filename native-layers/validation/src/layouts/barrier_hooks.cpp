// Layout transitions and transfers of ownership. Those of an event take place when it is waited for.
#include "layouts/ownership.h"
#include "layouts/subresources.h"
#include "modules/layouts.h"

namespace strata::layouts {
namespace {

constexpr const char* oldLayoutId(const VkImageMemoryBarrier&) { return "VUID-VkImageMemoryBarrier-oldLayout-01197"; }
constexpr const char* oldLayoutId(const VkImageMemoryBarrier2&) { return "VUID-VkImageMemoryBarrier2-oldLayout-01197"; }

/// Notes the transfer, and tells whether the barrier's old layout must be the present one.
template <typename Barrier>
[[gnu::noinline]] bool changeOwner(Entry& entry, const journal::Page& page, const Barrier& barrier) {
  const VkImageCreateInfo& image = infoOfImage(*page.object);
  const Half half = halfOf(barrier, image.sharingMode, entry.call.commandBuffer().queueFamily);
  if (half == Half::kNone)
    return image.sharingMode != VK_SHARING_MODE_EXCLUSIVE && !isExternal(barrier.srcQueueFamilyIndex);
  const VkImageSubresourceRange range = resolve(image, page.parts.detail, barrier.subresourceRange);
  recordTransfer(entry.call, half, *page.object,
                 {barrier.srcQueueFamilyIndex,
                  barrier.dstQueueFamilyIndex,
                  {range.aspectMask, range.baseMipLevel, range.levelCount, range.baseArrayLayer, range.layerCount}},
                 {barrier.oldLayout, barrier.newLayout});
  // An acquire repeats the transition that its release has made.
  return half == Half::kRelease;
}

template <typename Barrier>
void transition(Entry& entry, const Barrier& barrier) {
  const bool transfers = barrier.srcQueueFamilyIndex != barrier.dstQueueFamilyIndex;
  const bool keepsLayout = barrier.oldLayout == barrier.newLayout;
  if (keepsLayout && !transfers) return;
  journal::Page* page = entry.pageOf(barrier.image, kImages);
  if (page == nullptr) return;

  bool isChecked = barrier.oldLayout != VK_IMAGE_LAYOUT_UNDEFINED;
  VkImageLayout result = barrier.newLayout;
  if (transfers) [[unlikely]] {
    isChecked = changeOwner(entry, *page, barrier) && isChecked && !keepsLayout;
    if (keepsLayout && !isExternal(barrier.srcQueueFamilyIndex) && !isExternal(barrier.dstQueueFamilyIndex)) return;
    if (keepsLayout || isExternal(barrier.dstQueueFamilyIndex)) result = kUnknownLayout;
  }
  forEachSpan(*page, barrier.subresourceRange, [&](journal::Span span) {
    if (isChecked) entry.expect(*page, span, barrier.oldLayout, oldLayoutId(barrier));
    entry.set(*page, span, result);
  });
}

template <typename Barrier>
[[gnu::noinline]] void changeOwner(Entry& entry, const Barrier& barrier) {
  auto* buffer = objects::findSure(entry.call, barrier.buffer);
  // Sparse and external memory may have been released under another name.
  if (buffer == nullptr || (buffer->info.flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT) != 0 ||
      findInChain<VkExternalMemoryBufferCreateInfo>(buffer->info.pNext) != nullptr) {
    return;
  }
  const Half half = halfOf(barrier, buffer->info.sharingMode, entry.call.commandBuffer().queueFamily);
  if (half == Half::kNone) return;
  const VkDeviceSize size = barrier.size == VK_WHOLE_SIZE ? buffer->info.size - barrier.offset : barrier.size;
  recordTransfer(entry.call, half, *buffer,
                 {barrier.srcQueueFamilyIndex, barrier.dstQueueFamilyIndex, {barrier.offset, size}});
}

template <typename BufferBarrier, typename ImageBarrier>
void followAll(Entry& entry, std::span<const BufferBarrier> buffers, std::span<const ImageBarrier> images) {
  for (const BufferBarrier& barrier : buffers) {
    if (barrier.srcQueueFamilyIndex != barrier.dstQueueFamilyIndex) changeOwner(entry, barrier);
  }
  for (const ImageBarrier& barrier : images) transition(entry, barrier);
  if (!images.empty()) noteTransition(entry.call);
}

void followAll(Entry& entry, std::span<const VkDependencyInfo> infos) {
  for (const VkDependencyInfo& info : infos) {
    followAll(entry, items(info.pBufferMemoryBarriers, info.bufferMemoryBarrierCount),
              items(info.pImageMemoryBarriers, info.imageMemoryBarrierCount));
  }
}

}  // namespace

void hooks::vkCmdPipelineBarrier(Call<PFN_vkCmdPipelineBarrier>& call, VkCommandBuffer commandBuffer,
                                 VkPipelineStageFlags srcStageMask, VkPipelineStageFlags dstStageMask,
                                 VkDependencyFlags dependencyFlags, uint32_t memoryBarrierCount,
                                 const VkMemoryBarrier* pMemoryBarriers, uint32_t bufferMemoryBarrierCount,
                                 const VkBufferMemoryBarrier* pBufferMemoryBarriers, uint32_t imageMemoryBarrierCount,
                                 const VkImageMemoryBarrier* pImageMemoryBarriers) {
  journal::follow(
      call,
      [&](Entry& entry) {
        followAll(entry, items(pBufferMemoryBarriers, bufferMemoryBarrierCount),
                  items(pImageMemoryBarriers, imageMemoryBarrierCount));
      },
      [&] {
        call.next(commandBuffer, srcStageMask, dstStageMask, dependencyFlags, memoryBarrierCount, pMemoryBarriers,
                  bufferMemoryBarrierCount, pBufferMemoryBarriers, imageMemoryBarrierCount, pImageMemoryBarriers);
      });
}

void hooks::vkCmdWaitEvents(Call<PFN_vkCmdWaitEvents>& call, VkCommandBuffer commandBuffer, uint32_t eventCount,
                            const VkEvent* pEvents, VkPipelineStageFlags srcStageMask,
                            VkPipelineStageFlags dstStageMask, uint32_t memoryBarrierCount,
                            const VkMemoryBarrier* pMemoryBarriers, uint32_t bufferMemoryBarrierCount,
                            const VkBufferMemoryBarrier* pBufferMemoryBarriers, uint32_t imageMemoryBarrierCount,
                            const VkImageMemoryBarrier* pImageMemoryBarriers) {
  journal::follow(
      call,
      [&](Entry& entry) {
        followAll(entry, items(pBufferMemoryBarriers, bufferMemoryBarrierCount),
                  items(pImageMemoryBarriers, imageMemoryBarrierCount));
      },
      [&] {
        call.next(commandBuffer, eventCount, pEvents, srcStageMask, dstStageMask, memoryBarrierCount, pMemoryBarriers,
                  bufferMemoryBarrierCount, pBufferMemoryBarriers, imageMemoryBarrierCount, pImageMemoryBarriers);
      });
}

void hooks::vkCmdPipelineBarrier2(Call<PFN_vkCmdPipelineBarrier2>& call, VkCommandBuffer commandBuffer,
                                  const VkDependencyInfo* pDependencyInfo) {
  journal::follow(
      call, [&](Entry& entry) { followAll(entry, items(pDependencyInfo, 1)); },
      [&] { call.next(commandBuffer, pDependencyInfo); });
}

void hooks::vkCmdWaitEvents2(Call<PFN_vkCmdWaitEvents2>& call, VkCommandBuffer commandBuffer, uint32_t eventCount,
                             const VkEvent* pEvents, const VkDependencyInfo* pDependencyInfos) {
  journal::follow(
      call, [&](Entry& entry) { followAll(entry, items(pDependencyInfos, eventCount)); },
      [&] { call.next(commandBuffer, eventCount, pEvents, pDependencyInfos); });
}

}  // namespace strata::layouts
