#pragma once

#include <set>
#include <string>

#include "core/driver.h"

namespace strata::driver {

/// Versions, as "VK_VERSION_1_1", and extensions.
using NameSet = std::set<std::string, std::less<>>;

void addVersionsUpTo(uint32_t apiVersion, NameSet& names);

struct Instance : Object {
  Instance() : Object(VK_OBJECT_TYPE_INSTANCE) {}

  /// What the application asked for.
  uint32_t apiVersion = VK_API_VERSION_1_0;
  NameSet extensions;
  /// What this driver or any of its devices could enable.
  NameSet offered;
  std::vector<VkPhysicalDevice> physicalDevices;
};

struct PhysicalDevice : Object {
  explicit PhysicalDevice(const DeviceConfig& given) : Object(VK_OBJECT_TYPE_PHYSICAL_DEVICE), config(given) {}

  const DeviceConfig& config;
};

struct Device : Object {
  Device() : Object(VK_OBJECT_TYPE_DEVICE) {}

  NameSet enabled;
  std::vector<Queue*> queues;
  bool lost = false;

  /// Drops all pending work.
  void lose();
  bool isIdle() const;
};

/// The configuration of the device that a call's first parameter belongs to.
template <typename Handle>
const DeviceConfig& configOf(Handle firstParameter) {
  return own<PhysicalDevice>(firstParameter).config;
}

/// `waitUntil` for work of a device: VK_SUCCESS, VK_TIMEOUT or VK_ERROR_DEVICE_LOST.
VkResult waitOnDevice(VkDevice device, uint64_t timeoutNs, const std::function<bool()>& done);

}  // namespace strata::driver
