#pragma once

#include "strata/settings/setting_values.h"

namespace strata {

/// State of an instance: what the chain and vk_layer_settings.txt say to the layer that this one replaces, and what
/// this one has no setting for. The weakest is first, and keys are in lower case with underscores.
struct UnusedSettings {
  std::vector<RawSetting> ofReplacedLayer;
};

/// Reads every source, and warns of unknown keys and bad values. `chain` is that of the VkInstanceCreateInfo.
SettingValues loadSettings(const SettingsSchema& schema, const void* chain, UnusedSettings& unused);

}  // namespace strata
