#include "track/marker_memory.h"

#include <cstring>
#include <optional>

#include "strata/support/warning.h"
#include "vk/chain.h"
#include "vk/names.h"

namespace strata::recorder {
namespace {

std::optional<uint32_t> chooseMemoryType(const Device& device, uint32_t allowed) {
  constexpr VkMemoryPropertyFlags kReadable =
      VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  constexpr VkMemoryPropertyFlags kUncached = VK_MEMORY_PROPERTY_DEVICE_COHERENT_BIT_AMD;
  constexpr VkMemoryPropertyFlags kLocal = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
  VkPhysicalDeviceMemoryProperties memory{};
  device.instance.next.vkGetPhysicalDeviceMemoryProperties(device.physicalDevice, &memory);

  // A reset of the GPU loses what is in its caches, and may lose its own memory.
  for (const VkMemoryPropertyFlags wanted : {kUncached, kUncached | kLocal, VkMemoryPropertyFlags{0}, kLocal}) {
    if ((wanted & kUncached) != 0 && !device.hasFeature("deviceCoherentMemory")) continue;
    for (uint32_t index = 0; index < memory.memoryTypeCount; ++index) {
      const VkMemoryPropertyFlags flags = memory.memoryTypes[index].propertyFlags & (kReadable | kUncached | kLocal);
      if ((allowed >> index & 1) != 0 && flags == (kReadable | wanted)) return index;
    }
  }
  return std::nullopt;
}

}  // namespace

MarkerMemory::MarkerMemory(Device& device, std::vector<uint32_t> queueFamilies)
    : device_(device), queueFamilies_(std::move(queueFamilies)) {}

Slot MarkerMemory::take() {
  const std::lock_guard lock(mutex_);
  if (returned_.empty()) return takeUnused();
  const Slot slot = returned_.back();
  returned_.pop_back();
  return slot;
}

Slot MarkerMemory::takeZeroed() {
  const std::lock_guard lock(mutex_);
  return takeUnused();
}

void MarkerMemory::giveBack(const Slot& slot) {
  const std::lock_guard lock(mutex_);
  returned_.push_back(slot);
}

Slot MarkerMemory::takeUnused() {
  if (failed_) return {};
  if (handedOut_ == blocks_.size() * kSlotsInBlock) {
    // So that giving a slot back, which destructors do, never allocates.
    returned_.reserve(handedOut_ + kSlotsInBlock);
    Block block;
    if (const VkResult result = fill(block); result != VK_SUCCESS) {
      release(block);
      failed_ = true;
      warnOnce("there is no memory for breadcrumbs (" + enumText(result) + "), so dumps will give wider ranges");
      return {};
    }
    blocks_.push_back(block);
  }
  const size_t firstWord = size_t{handedOut_ % kSlotsInBlock} * Slot::kWords;
  const Block& block = blocks_.back();
  return {block.buffer, firstWord * sizeof(uint32_t), static_cast<uint32_t*>(block.mapped) + firstWord, ++handedOut_};
}

VkResult MarkerMemory::fill(Block& block) const {
  const DispatchTable& vk = device_.next;
  auto info = makeStruct<VkBufferCreateInfo>();
  info.size = sizeof(uint32_t) * Slot::kWords * kSlotsInBlock;
  info.usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT;
  if (queueFamilies_.size() > 1) {
    info.sharingMode = VK_SHARING_MODE_CONCURRENT;
    info.queueFamilyIndexCount = static_cast<uint32_t>(queueFamilies_.size());
    info.pQueueFamilyIndices = queueFamilies_.data();
  }
  VkBuffer buffer = VK_NULL_HANDLE;
  VkResult result = vk.vkCreateBuffer(device_.handle, &info, nullptr, &buffer);
  if (result != VK_SUCCESS) return result;
  block.buffer = buffer;

  VkMemoryRequirements needs{};
  vk.vkGetBufferMemoryRequirements(device_.handle, buffer, &needs);
  const std::optional<uint32_t> type = chooseMemoryType(device_, needs.memoryTypeBits);
  if (!type) return VK_ERROR_FEATURE_NOT_PRESENT;
  const VkMemoryAllocateInfo allocation{kStructureType<VkMemoryAllocateInfo>, nullptr, needs.size, *type};
  VkDeviceMemory memory = VK_NULL_HANDLE;
  result = vk.vkAllocateMemory(device_.handle, &allocation, nullptr, &memory);
  if (result != VK_SUCCESS) return result;
  block.memory = memory;

  result = vk.vkBindBufferMemory(device_.handle, buffer, memory, 0);
  if (result == VK_SUCCESS) result = vk.vkMapMemory(device_.handle, memory, 0, VK_WHOLE_SIZE, 0, &block.mapped);
  if (result == VK_SUCCESS) std::memset(block.mapped, 0, info.size);
  return result;
}

void MarkerMemory::release(const Block& block) const {
  device_.next.vkDestroyBuffer(device_.handle, block.buffer, nullptr);
  device_.next.vkFreeMemory(device_.handle, block.memory, nullptr);
}

void MarkerMemory::destroy() {
  const std::lock_guard lock(mutex_);
  for (const Block& block : blocks_) release(block);
  blocks_.clear();
  failed_ = true;
}

}  // namespace strata::recorder
