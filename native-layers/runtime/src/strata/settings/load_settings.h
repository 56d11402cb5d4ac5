#pragma once

#include "strata/settings/setting_values.h"

namespace strata {

/// Reads every source, and warns of unknown keys and bad values. `chain` is that of the VkInstanceCreateInfo.
SettingValues loadSettings(const SettingsSchema& schema, const void* chain);

/// All that the chain and vk_layer_settings.txt say to the layer that this one replaces, the weakest first.
std::vector<RawSetting> replacedLayerSettings(const SettingsSchema& schema, const void* chain);

}  // namespace strata
