#pragma once

#include <bitset>
#include <string>

#include "modules/rule_tables.h"
#include "strata/objects/device.h"
#include "strata/support/handle_map.h"
#include "vk/arena.h"

namespace strata::rules {

struct FormatFeatures {
  uint64_t linearTilingFeatures;
  uint64_t optimalTilingFeatures;
  uint64_t bufferFeatures;
};

/// State of a device: what rules ask about it. Each answer comes from the driver once, and then takes no lock.
class DeviceFacts {
 public:
  explicit DeviceFacts(Device& device);

  /// Before the device exists.
  void noteCreateInfo(const VkDeviceCreateInfo& info);

  bool has(Feature feature) const { return features_[static_cast<size_t>(feature)]; }
  /// A struct that extends VkPhysicalDeviceProperties2, or null if the instance cannot ask for one.
  const void* properties(VkStructureType type);
  const FormatFeatures& formatFeatures(VkFormat format);

  VkPhysicalDeviceMemoryProperties memoryProperties{};
  std::vector<VkQueueFamilyProperties> queueFamilies;
  /// An enabled extension that the registry lacks, or empty.
  std::string unknownExtension;

 private:
  Device& device_;
  std::bitset<kFeatureCount> features_;
  HandleMap<VkBaseOutStructure> properties_;
  HandleMap<FormatFeatures> formats_;
  std::mutex mutex_;
  Arena arena_;
};

}  // namespace strata::rules
