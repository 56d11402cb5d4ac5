#pragma once

#include "strata/settings/setting_values.h"

namespace strata {

/// Reads every source, and warns of unknown keys and bad values. `chain` is that of the VkInstanceCreateInfo.
SettingValues loadSettings(const SettingsSchema& schema, const void* chain);

}  // namespace strata
