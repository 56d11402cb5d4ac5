#include "queue/memory.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstring>

namespace strata::driver {
namespace {

/// Where a range ends. Garbage sizes cannot make it wrap.
VkDeviceSize endOf(VkDeviceSize offset, VkDeviceSize size) { return offset + std::min(size, UINT64_MAX - offset); }

}  // namespace

Memory::~Memory() {
  if (mapping_ != nullptr) munmap(mapping_, size);
}

char* Memory::bytes() {
  if (imported != nullptr) return static_cast<char*>(imported);
  if (mapping_ == nullptr) {
    void* mapping = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapping != MAP_FAILED) mapping_ = mapping;
  }
  return static_cast<char*>(mapping_);
}

void Buffer::bind(const VkSparseMemoryBind& binding) {
  const VkDeviceSize start = binding.resourceOffset;
  const VkDeviceSize end = endOf(start, binding.size);
  std::vector<VkSparseMemoryBind> kept;
  for (const VkSparseMemoryBind& old : bindings) {
    const VkDeviceSize oldEnd = endOf(old.resourceOffset, old.size);
    const VkDeviceSize tail = std::max(end, old.resourceOffset);
    if (old.resourceOffset < start) {
      kept.push_back({old.resourceOffset, std::min(oldEnd, start) - old.resourceOffset, old.memory, old.memoryOffset});
    }
    if (oldEnd > tail) kept.push_back({tail, oldEnd - tail, old.memory, old.memoryOffset + tail - old.resourceOffset});
  }
  if (binding.memory != VK_NULL_HANDLE) kept.push_back(binding);
  bindings = std::move(kept);
}

VkDeviceAddress reserveAddresses(VkDeviceSize size) {
  constexpr VkDeviceSize kLargest = VkDeviceSize{1} << 40;
  static VkDeviceAddress next = VkDeviceAddress{1} << 32;
  const VkDeviceAddress address = next;
  next += alignUp(std::min(size, kLargest), kSparseBlockSize) + kSparseBlockSize;
  return address;
}

uint32_t memoryTypesFor(const DeviceConfig& config, bool transient, bool isProtected) {
  uint32_t bits = 0;
  for (uint32_t index = 0; index < std::min<uint32_t>(config.memory.memoryTypeCount, VK_MAX_MEMORY_TYPES); ++index) {
    const VkMemoryPropertyFlags flags = config.memory.memoryTypes[index].propertyFlags;
    if (!transient && (flags & VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT) != 0) continue;
    if (isProtected == ((flags & VK_MEMORY_PROPERTY_PROTECTED_BIT) != 0)) bits |= 1U << index;
  }
  return bits;
}

void forEachBacked(VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size,
                   const std::function<void(char*, VkDeviceSize, VkDeviceSize)>& visit) {
  const auto* found = find<Buffer>(buffer);
  if (found == nullptr) return;
  for (const VkSparseMemoryBind& binding : found->bindings) {
    auto* memory = find<Memory>(binding.memory);
    if (memory == nullptr || binding.memoryOffset >= memory->size) continue;
    const VkDeviceSize backed = std::min(binding.size, memory->size - binding.memoryOffset);
    const VkDeviceSize start = std::max(offset, binding.resourceOffset);
    const VkDeviceSize end = std::min({endOf(offset, size), endOf(binding.resourceOffset, backed), found->size});
    if (start >= end || memory->bytes() == nullptr) continue;
    visit(memory->bytes() + binding.memoryOffset + (start - binding.resourceOffset), start - offset, end - start);
  }
}

void writeBuffer(VkBuffer buffer, VkDeviceSize offset, const void* data, VkDeviceSize size) {
  forEachBacked(buffer, offset, size, [data](char* bytes, VkDeviceSize from, VkDeviceSize count) {
    std::memmove(bytes, static_cast<const char*>(data) + from, count);
  });
}

}  // namespace strata::driver
