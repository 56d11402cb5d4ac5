#pragma once

#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>

#include "strata/objects/device.h"

namespace strata::recorder {

struct BufferRange {
  VkBuffer buffer = VK_NULL_HANDLE;
  VkDeviceAddress address = 0;
  VkDeviceSize size = 0;
  bool destroyed = false;
  std::string name;
};

/// The device addresses that the program has asked for, kept only where the driver can report a fault.
class Addresses {
 public:
  explicit Addresses(const Device& device);

  void create(VkBuffer buffer, const VkBufferCreateInfo& info);
  void locate(VkBuffer buffer, VkDeviceAddress address);
  void destroy(VkBuffer buffer);

  /// The buffer that overlaps the range from `first` to `last`, a live one before a destroyed one, or else the live one
  /// that ends shortly before it.
  std::optional<BufferRange> resolve(VkDeviceAddress first, VkDeviceAddress last) const;

  const bool reportsFaults;

 private:
  const Device& device_;
  mutable std::mutex mutex_;
  std::unordered_map<VkBuffer, BufferRange> live_;
  /// The latest first.
  std::deque<BufferRange> destroyed_;
};

}  // namespace strata::recorder
