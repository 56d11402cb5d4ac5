#include "strata/settings/chained_settings.h"

#include "strata/support/format.h"
#include "strata/support/items.h"
#include "strata/support/text.h"
#include "vk/chain.h"

namespace strata {
namespace {

template <typename T>
T element(const VkLayerSettingEXT& setting, uint32_t index) {
  return static_cast<const T*>(setting.pValues)[index];
}

std::string textOfElement(const VkLayerSettingEXT& setting, uint32_t index) {
  switch (setting.type) {
    case VK_LAYER_SETTING_TYPE_BOOL32_EXT:
      return element<VkBool32>(setting, index) != VK_FALSE ? "true" : "false";
    case VK_LAYER_SETTING_TYPE_INT32_EXT:
      return formatText("{}", element<int32_t>(setting, index));
    case VK_LAYER_SETTING_TYPE_INT64_EXT:
      return formatText("{}", element<int64_t>(setting, index));
    case VK_LAYER_SETTING_TYPE_UINT32_EXT:
      return formatText("{}", element<uint32_t>(setting, index));
    case VK_LAYER_SETTING_TYPE_UINT64_EXT:
      return formatText("{}", element<uint64_t>(setting, index));
    case VK_LAYER_SETTING_TYPE_FLOAT32_EXT:
      return formatText("{}", element<float>(setting, index));
    case VK_LAYER_SETTING_TYPE_FLOAT64_EXT:
      return formatText("{}", element<double>(setting, index));
    case VK_LAYER_SETTING_TYPE_STRING_EXT:
      return std::string(textOf(element<const char*>(setting, index)));
    default:
      return formatText("a value of unknown type {}", static_cast<int>(setting.type));
  }
}

}  // namespace

std::vector<RawSetting> readChainedSettings(const void* chain, std::string_view layerName) {
  std::vector<RawSetting> settings;
  // The struct may occur more than once.
  for (size_t found = 0; found < kMaxChainLength; ++found) {
    const auto* info = findInChain<VkLayerSettingsCreateInfoEXT>(chain);
    if (info == nullptr) break;
    for (const VkLayerSettingEXT& setting : items(info->pSettings, info->settingCount)) {
      if (toLower(textOf(setting.pLayerName)) != toLower(layerName)) continue;
      settings.push_back({std::string(textOf(setting.pSettingName)), {}, "VkLayerSettingsCreateInfoEXT"});
      for (uint32_t index = 0; setting.pValues != nullptr && index < setting.valueCount; ++index) {
        settings.back().values.push_back(textOfElement(setting, index));
      }
    }
    chain = info->pNext;
  }
  return settings;
}

}  // namespace strata
