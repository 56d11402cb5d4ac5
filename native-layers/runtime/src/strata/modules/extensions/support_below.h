#pragma once

#include "strata/layer_description.h"
#include "strata/objects/instance.h"

namespace strata::extensions {

/// What the layers and the driver below this layer offer on one physical device.
struct SupportBelow {
  ExtensionSet extensions;
  /// The device extensions that this layer provides and they lack.
  ExtensionSet emulated;
};

/// Asks once for each physical device.
const SupportBelow& supportBelow(Instance& instance, VkPhysicalDevice physicalDevice);

/// Null if the instance cannot chain structs to a feature query.
PFN_vkGetPhysicalDeviceFeatures2 chainedFeatureQuery(const Instance& instance);
bool supportsFeature(const Instance& instance, VkPhysicalDevice physicalDevice, FeatureField field);

inline VkBool32& valueOf(FeatureField field, const void* structure) {
  return *reinterpret_cast<VkBool32*>(static_cast<char*>(const_cast<void*>(structure)) + field.offset);
}

/// A Vulkan 1.0 feature's place in VkPhysicalDeviceFeatures, from its place in VkPhysicalDeviceFeatures2.
inline FeatureField inPlainFeatures(FeatureField field) {
  return {field.structure, static_cast<uint32_t>(field.offset - offsetof(VkPhysicalDeviceFeatures2, features))};
}

}  // namespace strata::extensions
