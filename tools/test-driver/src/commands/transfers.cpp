#include <cstring>

#include "queue/command_buffer.h"
#include "queue/memory.h"
#include "test_driver/implemented.h"

namespace strata::driver {
namespace {

template <typename Region>
void recordCopy(VkCommandBuffer commandBuffer, VkBuffer source, VkBuffer target, std::span<const Region> given) {
  std::vector<VkBufferCopy> regions;
  for (const Region& region : given) regions.push_back({region.srcOffset, region.dstOffset, region.size});
  onExecute(commandBuffer, [=](Queue&) {
    for (const VkBufferCopy& region : regions) {
      forEachBacked(target, region.dstOffset, region.size, [&](char* to, VkDeviceSize start, VkDeviceSize size) {
        // What a sparse source has no memory for reads as zero.
        std::vector<char> data(size);
        forEachBacked(source, region.srcOffset + start, size,
                      [&](char* from, VkDeviceSize at, VkDeviceSize count) { std::memcpy(&data[at], from, count); });
        std::memcpy(to, data.data(), size);
      });
    }
  });
}

}  // namespace

void impl::vkCmdFillBuffer(VkCommandBuffer commandBuffer, VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size,
                           uint32_t data) {
  onExecute(commandBuffer, [=](Queue&) {
    forEachBacked(buffer, offset, size, [data](char* bytes, VkDeviceSize, VkDeviceSize count) {
      for (VkDeviceSize at = 0; at + sizeof data <= count; at += sizeof data)
        std::memcpy(bytes + at, &data, sizeof data);
    });
  });
}

void impl::vkCmdUpdateBuffer(VkCommandBuffer commandBuffer, VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size,
                             const void* data) {
  constexpr VkDeviceSize kLargestUpdate = 65536;
  if (size == 0 || size > kLargestUpdate) return;
  onExecute(commandBuffer, [=, copy = std::string(static_cast<const char*>(data), size)](Queue&) {
    writeBuffer(buffer, offset, copy.data(), size);
  });
}

void impl::vkCmdCopyBuffer(VkCommandBuffer commandBuffer, VkBuffer source, VkBuffer target, uint32_t count,
                           const VkBufferCopy* regions) {
  recordCopy(commandBuffer, source, target, items(regions, count));
}

void impl::vkCmdCopyBuffer2(VkCommandBuffer commandBuffer, const VkCopyBufferInfo2* info) {
  recordCopy(commandBuffer, info->srcBuffer, info->dstBuffer, items(info->pRegions, info->regionCount));
}

}  // namespace strata::driver
