#pragma once

#include "core/config.h"

namespace strata::driver {

struct FormatSupport {
  VkFormatFeatureFlags2 linear = 0;
  VkFormatFeatureFlags2 optimal = 0;
  VkFormatFeatureFlags2 buffer = 0;
  VkDeviceSize texelSize = 16;
};

FormatSupport formatSupport(const DeviceConfig& config, VkFormat format);

/// Every format has the standard block shape of its size.
VkSparseImageFormatProperties sparseFormatProperties(const DeviceConfig& config, VkFormat format, VkImageType type);

}  // namespace strata::driver
