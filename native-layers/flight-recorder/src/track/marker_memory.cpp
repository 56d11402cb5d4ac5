#include "track/marker_memory.h"

#include "strata/support/warning.h"
#include "vk/names.h"

namespace strata::recorder {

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
    MappedBuffer block;
    const VkResult result =
        block.create(device_, sizeof(uint32_t) * Slot::kWords * kSlotsInBlock, VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                     queueFamilies_, MappedMemory::kOutlastsDeviceLoss);
    if (result != VK_SUCCESS) {
      failed_ = true;
      warnOnce("there is no memory for breadcrumbs (" + enumText(result) + "), so dumps will give wider ranges");
      return {};
    }
    blocks_.push_back(block);
  }
  const size_t firstWord = size_t{handedOut_ % kSlotsInBlock} * Slot::kWords;
  const MappedBuffer& block = blocks_.back();
  return {block.buffer, firstWord * sizeof(uint32_t), static_cast<uint32_t*>(block.contents) + firstWord, ++handedOut_};
}

void MarkerMemory::destroy() {
  const std::lock_guard lock(mutex_);
  for (MappedBuffer& block : blocks_) block.destroy(device_);
  blocks_.clear();
  failed_ = true;
}

}  // namespace strata::recorder
