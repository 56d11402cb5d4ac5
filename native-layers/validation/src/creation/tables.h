// What the generator tells the checks of vkCreateInstance and vkCreateDevice.
#pragma once

#include <span>

#include "dispatch/extensions.h"
#include "vk/struct_ids.h"

namespace strata::creation {

/// The registry's latest version, without the patch number.
extern const uint32_t kLatestVersion;

/// The extension to which it was promoted, or `Extension::none`.
Extension successorOf(Extension extension);

struct FeatureStruct {
  StructId type;
  /// The first that brought it, or `Extension::none`.
  Extension extension;
};

/// The structs that can be chained to VkPhysicalDeviceFeatures2.
std::span<const FeatureStruct> featureStructs();

}  // namespace strata::creation
