#pragma once

#include <array>
#include <bitset>
#include <string>

#include "parameters/tables.h"

namespace strata::parameters {

/// Whether an extension, perhaps one newer than the registry, could have given an enum this value.
constexpr bool isExtensionValue(uint64_t value) {
  constexpr uint64_t kFirst = 1'000'000'000;
  // A thousand values for each, and three times as many extensions as Vulkan gained in its first ten years.
  constexpr uint64_t kCount = 2'000'000;
  return value - kFirst < kCount;
}

/// The part of Vulkan that calls on one instance, physical device or device may use, worked out once.
class Api {
 public:
  explicit Api(Instance& instance);
  explicit Api(Device& device);
  /// What the physical device supports counts, although nothing is on yet.
  Api(Instance& instance, VkPhysicalDevice physicalDevice);

  static const Api& of(const CallContext& call) {
    Device* device = call.deviceIfAny();
    return device != nullptr ? device->state<Api>() : call.instance().state<Api>();
  }
  static const Api& of(Instance& instance, VkPhysicalDevice physicalDevice);

  bool meets(Requirement requirement) const { return met_[requirement]; }
  bool has(Command command) const { return commands_[static_cast<size_t>(command)]; }
  /// The flag bits that may be set.
  uint64_t bitsOf(size_t valueSet) const { return bits_[valueSet]; }

  /// It has a version or an extension that the registry lacks, so no one can say what is off or which bits exist.
  bool isNewer() const { return isNewer_; }
  /// VK_KHR_maintenance5 lets a program ask a physical device about any value.
  bool takesAnyValue() const { return takesAnyValue_; }

  /// Such as "needs VK_KHR_maintenance1 or Vulkan 1.1, which is not enabled".
  std::string explain(Requirement requirement) const;

 private:
  struct Offer;

  void admitValues(const Offer& offer);
  void admitCommands(const Offer& offer);

  std::bitset<kCommandCount> commands_;
  std::bitset<kRequirementCount> met_;
  bool isNewer_ = false;
  bool takesAnyValue_ = false;
  bool isPhysical_ = false;
  std::array<uint64_t, kValueSetCount> bits_{};
};

/// Call these before anything asks for the new object's Api. They say what is newer than the registry.
void noteExtensions(CallContext& call, const VkInstanceCreateInfo& info);
void noteExtensions(CallContext& call, const VkDeviceCreateInfo& info);

}  // namespace strata::parameters
