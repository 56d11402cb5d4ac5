#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "dispatch/extensions.h"

namespace strata {

VKAPI_ATTR VkResult VKAPI_CALL enumerateOwnLayer(uint32_t* count, VkLayerProperties* layers);
VKAPI_ATTR VkResult VKAPI_CALL enumerateOwnInstanceExtensions(const char* layerName, uint32_t* count,
                                                              VkExtensionProperties* extensions);

/// The device extensions, or the instance extensions, that this layer provides.
std::vector<VkExtensionProperties> providedExtensionProperties(bool device);

/// Fills one of Vulkan's fixed-size strings, cutting the text if it must.
template <size_t kSize>
void setText(char (&destination)[kSize], std::string_view text) {
  destination[text.copy(destination, kSize - 1)] = '\0';
}

}  // namespace strata
