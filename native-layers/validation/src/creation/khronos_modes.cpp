// Programs and settings files ask Khronos' layer for modes that this one lacks. Silence would pass for a clean result.
#include <algorithm>
#include <string>

#include "creation/checks.h"
#include "platform/process.h"
#include "strata/settings/load_settings.h"
#include "strata/support/format.h"
#include "strata/support/text.h"
#include "strata/support/warning.h"

namespace strata::creation {
namespace {

struct Mode {
  VkValidationFeatureEnableEXT feature;
  /// As an entry of `enables` ends, in lower case.
  std::string_view entry;
  /// The boolean setting of later releases.
  std::string_view key;
  std::string_view verdict;
};

constexpr Mode kModes[] = {
    {VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT, "enable_synchronization_validation_ext",
     "validate_sync", "synchronization validation, which no layer of vkstrata does"},
    {VK_VALIDATION_FEATURE_ENABLE_DEBUG_PRINTF_EXT, "enable_debug_printf_ext", "printf_enable",
     "debug printf, which no layer of vkstrata does"},
    {VK_VALIDATION_FEATURE_ENABLE_BEST_PRACTICES_EXT, "enable_best_practices_ext", "validate_best_practices",
     "best practices, which are the job of the layer best-practice"},
    {VK_VALIDATION_FEATURE_ENABLE_GPU_ASSISTED_EXT, "enable_gpu_assisted_ext", "gpuav_enable",
     "GPU-assisted validation, which is the job of the layer shader-check"},
};

bool asksFor(const RawSetting& setting, const Mode& mode) {
  if (setting.key == "enables") {
    return std::ranges::any_of(
        setting.values, [&](const std::string& list) { return toLower(list).find(mode.entry) != std::string::npos; });
  }
  if (setting.key != mode.key) return false;
  const SettingSpec spec{.key = mode.key, .type = SettingType::boolean, .defaultText = "false"};
  SettingValues values({&spec, 1});
  return values.set(spec, setting.values).empty() && values[mode.key].integers.front() != 0;
}

}  // namespace

void warnOfKhronosModes(Instance& instance, const VkInstanceCreateInfo& info) {
  std::vector<RawSetting> given = instance.state<UnusedSettings>().ofReplacedLayer;
  given.push_back({"enables", {platform::environmentVariable("VK_LAYER_ENABLES")}, "VK_LAYER_ENABLES"});
  std::span<const VkValidationFeatureEnableEXT> features;
  if (const auto* chained = findInChain<VkValidationFeaturesEXT>(info.pNext)) {
    features = items(chained->pEnabledValidationFeatures, chained->enabledValidationFeatureCount);
  }
  for (const Mode& mode : kModes) {
    const auto warn = [&](std::string_view origin) { warnOnce(formatText("{} asks for {}", origin, mode.verdict)); };
    const auto setting = std::ranges::find_if(given, [&](const RawSetting& each) { return asksFor(each, mode); });
    if (setting != given.end()) {
      warn(setting->origin);
    } else if (std::ranges::find(features, mode.feature) != features.end()) {
      warn("VkValidationFeaturesEXT");
    }
  }
}

}  // namespace strata::creation
