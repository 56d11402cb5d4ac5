#pragma once

#include "strata/settings/setting_spec.h"

namespace strata {

/// What the program gave one layer through VK_EXT_layer_settings, in the chain of its VkInstanceCreateInfo.
std::vector<RawSetting> readChainedSettings(const void* chain, std::string_view layerName);

}  // namespace strata
