#pragma once

#include <mutex>
#include <vector>

#include "platform/post_mortem.h"
#include "strata/support/mapped_buffer.h"

namespace strata::recorder {

/// A few words that the device writes and the host can read at any time, even after the device is lost.
struct Slot {
  enum Word : uint32_t { kBegun, kFinished, kOwner };
  static constexpr uint32_t kWords = 4;

  VkBuffer buffer = VK_NULL_HANDLE;
  VkDeviceSize offset = 0;
  const volatile uint32_t* words = nullptr;
  /// From 1, and unique on the device.
  uint32_t id = 0;

  explicit operator bool() const { return words != nullptr; }
  uint32_t read(Word word) const { return words != nullptr ? platform::readDeviceWord(words + word) : 0; }
};

/// Hands out a device's slots. Where it can get no memory it says so once, and gives empty ones.
class MarkerMemory {
 public:
  MarkerMemory(Device& device, std::vector<uint32_t> queueFamilies);

  /// It may hold what its last user wrote.
  Slot take();
  Slot takeZeroed();
  void giveBack(const Slot& slot);
  /// Frees the Vulkan objects. No slot may be read afterwards.
  void destroy();

 private:
  static constexpr uint32_t kSlotsInBlock = 4096;

  Slot takeUnused();

  Device& device_;
  const std::vector<uint32_t> queueFamilies_;
  std::mutex mutex_;
  std::vector<MappedBuffer> blocks_;
  std::vector<Slot> returned_;
  uint32_t handedOut_ = 0;
  bool failed_ = false;
};

}  // namespace strata::recorder
