#include "strata/modules/gpu-queries/result_memory.h"

#include <algorithm>
#include <bit>
#include <stdexcept>

#include "strata/modules/gpu-queries/query_pools.h"
#include "vk/chain.h"

namespace strata::gpu_queries {

ResultMemory::Slice ResultMemory::allocate(size_t words) {
  const auto roomy = std::ranges::find_if(pages_, [&](const Page& page) { return page.used + words <= page.capacity; });
  Page& page = roomy != pages_.end() ? *roomy : addPage(words);
  const Slice slice{&page, page.used};
  page.used += words;
  ++page.slices;
  std::fill_n(slice.words(), words, 0);
  return slice;
}

void ResultMemory::release(Slice& slice) {
  if (slice.page != nullptr && --slice.page->slices == 0) slice.page->used = 0;
  slice = {};
}

uint32_t ResultMemory::chooseMemoryType(uint32_t allowed) const {
  constexpr VkFlags kNeeded = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  VkPhysicalDeviceMemoryProperties memory{};
  device_.instance.next.vkGetPhysicalDeviceMemoryProperties(device_.physicalDevice, &memory);
  for (const VkFlags wanted : {kNeeded | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, kNeeded}) {
    for (uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
      if ((allowed >> type & 1) != 0 && (memory.memoryTypes[type].propertyFlags & wanted) == wanted) return type;
    }
  }
  throw std::runtime_error("the device has no coherent memory for query results");
}

ResultMemory::Page& ResultMemory::addPage(size_t words) {
  constexpr size_t kSmallestPageWords = 16 << 10;
  const size_t capacity = std::bit_ceil(std::max(words, kSmallestPageWords));
  const DispatchTable& vk = device_.next;
  // One that failed half way is taken up again, so that failures do not pile up.
  Page& page = !pages_.empty() && pages_.back().capacity == 0 ? pages_.back() : pages_.emplace_back();
  destroy(page);

  auto bufferInfo = makeStruct<VkBufferCreateInfo>();
  bufferInfo.size = capacity * sizeof(uint64_t);
  bufferInfo.usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT;
  VkBuffer buffer = VK_NULL_HANDLE;
  require(vk.vkCreateBuffer(device_.handle, &bufferInfo, nullptr, &buffer), "vkCreateBuffer");
  page.buffer = buffer;
  VkMemoryRequirements requirements{};
  vk.vkGetBufferMemoryRequirements(device_.handle, buffer, &requirements);

  auto memoryInfo = makeStruct<VkMemoryAllocateInfo>();
  memoryInfo.allocationSize = requirements.size;
  memoryInfo.memoryTypeIndex = chooseMemoryType(requirements.memoryTypeBits);
  VkDeviceMemory memory = VK_NULL_HANDLE;
  require(vk.vkAllocateMemory(device_.handle, &memoryInfo, nullptr, &memory), "vkAllocateMemory");
  page.memory = memory;
  require(vk.vkBindBufferMemory(device_.handle, buffer, memory, 0), "vkBindBufferMemory");
  void* mapped = nullptr;
  require(vk.vkMapMemory(device_.handle, memory, 0, VK_WHOLE_SIZE, 0, &mapped), "vkMapMemory");
  page.words = static_cast<uint64_t*>(mapped);
  page.capacity = capacity;
  return page;
}

void ResultMemory::destroy(Page& page) const {
  if (page.buffer != VK_NULL_HANDLE) device_.next.vkDestroyBuffer(device_.handle, page.buffer, nullptr);
  if (page.memory != VK_NULL_HANDLE) device_.next.vkFreeMemory(device_.handle, page.memory, nullptr);
  page = {};
}

void ResultMemory::destroy() {
  for (Page& page : pages_) destroy(page);
}

}  // namespace strata::gpu_queries
