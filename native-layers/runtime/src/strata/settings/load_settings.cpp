#include "strata/settings/load_settings.h"

#include <algorithm>

#include "platform/file.h"
#include "platform/process.h"
#include "strata/settings/chained_settings.h"
#include "strata/settings/settings_files.h"
#include "strata/support/format.h"
#include "strata/support/text.h"
#include "strata/support/warning.h"

namespace strata {
namespace {

constexpr std::string_view kVulkanLayerPrefix = "vk_layer_";
constexpr std::string_view kSharedPrefix = "strata";
/// A word this close to a known one is taken for a slip of the finger.
constexpr size_t kTypoDistance = 2;

/// Whom a source addresses, which decides how its keys are spelt and whether an unknown one is a mistake.
enum class Audience {
  thisLayer,
  /// An unknown key may be that of another of our layers.
  allLayers,
  /// It has many keys that mean nothing here.
  replacedLayer,
  replacedConfig,
};

std::string normalized(std::string_view key) {
  std::string text = toLower(key);
  std::replace(text.begin(), text.end(), '-', '_');
  return text;
}

/// "VK_LAYER_STRATA_timeline" is "strata_timeline" in vk_layer_settings.txt.
std::string filePrefixOf(std::string_view layerName) {
  const std::string name = normalized(layerName);
  return name.starts_with(kVulkanLayerPrefix) ? name.substr(kVulkanLayerPrefix.size()) : name;
}

std::vector<RawSetting> withPrefix(const std::vector<RawSetting>& all, const std::string& prefix) {
  std::vector<RawSetting> chosen;
  for (const RawSetting& setting : all) {
    if (!normalized(setting.key).starts_with(prefix)) continue;
    chosen.push_back({setting.key.substr(prefix.size()), setting.values, setting.origin});
  }
  return chosen;
}

/// The first that exists of the places where Khronos' layers look.
std::vector<RawSetting> readLayerSettingsFile() {
  const std::string name = "vk_layer_settings.txt";
  if (const std::string path = platform::environmentVariable("VK_LAYER_SETTINGS_PATH"); !path.empty()) {
    return readSettingsFile(platform::isDirectory(path) ? path + "/" + name : path, false, parseAssignments);
  }
  const std::string path = platform::exists(name) ? name : platform::userSettingsFile();
  return platform::exists(path) ? readSettingsFile(path, true, parseAssignments) : std::vector<RawSetting>();
}

class Loader {
 public:
  explicit Loader(const SettingsSchema& schema)
      : values(schema.specs), schema_(schema), prefix_(filePrefixOf(schema.layerName)) {}

  void readReplacedConfig() {
    const ReplacedTool& tool = schema_.replaced;
    if (tool.parseConfig == nullptr) return;
    const std::string path = platform::environmentVariable(tool.configPathVariable);
    apply(readSettingsFile(path.empty() ? tool.configFile : path, path.empty(), tool.parseConfig),
          Audience::replacedConfig);
  }

  void readChain(const void* chain) {
    const std::string_view replaced = schema_.replaced.layerName;
    if (!replaced.empty()) apply(readChainedSettings(chain, replaced), Audience::replacedLayer);
    apply(readChainedSettings(chain, schema_.layerName), Audience::thisLayer);
  }

  void readFile() {
    const std::vector<RawSetting> all = readLayerSettingsFile();
    const std::string_view replaced = schema_.replaced.layerName;
    if (!replaced.empty()) apply(withPrefix(all, filePrefixOf(replaced) + "."), Audience::replacedLayer);
    apply(withPrefix(all, std::string(kSharedPrefix) + "."), Audience::allLayers);
    apply(withPrefix(all, std::string(kVulkanLayerPrefix) + prefix_ + "."), Audience::thisLayer);
    apply(withPrefix(all, prefix_ + "."), Audience::thisLayer);
    for (const RawSetting& setting : all) warnIfPrefixIsMisspelt(setting);
  }

  void readEnvironment() {
    std::vector<RawSetting> shared;
    std::vector<RawSetting> own;
    const std::string ownPrefix = "vk_" + prefix_ + "_";
    for (auto& [name, value] : platform::environment()) {
      // Shells clear a variable with `NAME=`.
      if (value.empty()) continue;
      const RawSetting setting{name, {value}, "the environment variable " + quote(name)};
      for (const SettingSpec& spec : schema_.specs) {
        if (spec.replacedVariable == name) set(spec, setting);
      }
      const std::string key = normalized(name);
      // The loader reads these two, for the implicit manifest.
      if (key == ownPrefix + "enable" || key == ownPrefix + "disable") continue;
      (key.starts_with(ownPrefix) ? own : shared).push_back(setting);
    }
    apply(withPrefix(shared, "vk_" + std::string(kSharedPrefix) + "_"), Audience::allLayers);
    apply(withPrefix(own, ownPrefix), Audience::thisLayer);
  }

  SettingValues values;
  UnusedSettings unused;

 private:
  void apply(const std::vector<RawSetting>& settings, Audience audience) {
    const bool replaced = audience == Audience::replacedLayer || audience == Audience::replacedConfig;
    const auto keyOf = [&](const SettingSpec& spec) { return replaced ? spec.replacedKey : spec.key; };
    std::vector<std::string_view> keys;
    for (const SettingSpec& spec : schema_.specs) {
      if (!keyOf(spec).empty()) keys.push_back(keyOf(spec));
    }
    for (const RawSetting& setting : settings) {
      const auto spec = std::find_if(schema_.specs.begin(), schema_.specs.end(), [&](const SettingSpec& candidate) {
        return !keyOf(candidate).empty() && normalized(keyOf(candidate)) == normalized(setting.key);
      });
      if (spec != schema_.specs.end()) {
        set(*spec, setting);
      } else if (audience == Audience::replacedLayer) {
        unused.ofReplacedLayer.push_back({normalized(setting.key), setting.values, setting.origin});
      } else {
        warnOfUnknownKey(setting, nearest(setting.key, keys), audience);
      }
    }
  }

  void set(const SettingSpec& spec, const RawSetting& setting) {
    const std::string problem = values.set(spec, setting.values);
    // Not in this layer's name, so that a setting for all layers draws one warning.
    if (!problem.empty()) warnOnceForAllLayers(formatText("{}: ignoring {}: {}", setting.origin, spec.key, problem));
  }

  static void warnOfUnknownKey(const RawSetting& setting, std::string_view suggestion, Audience audience) {
    const std::string text =
        formatText("{}: there is no setting {}; did you mean {}?", setting.origin, quote(setting.key), suggestion);
    if (audience != Audience::allLayers) {
      warnOnce(text);
    } else if (editDistance(setting.key, suggestion) <= kTypoDistance) {
      warnOnceForAllLayers(text);
    }
  }

  void warnIfPrefixIsMisspelt(const RawSetting& setting) const {
    const size_t dot = setting.key.find('.');
    const std::string prefix = normalized(setting.key.substr(0, dot));
    const bool lacksVendor = std::string(kSharedPrefix) + "_" + prefix == prefix_;
    if (dot == std::string::npos || prefix == prefix_) return;
    if (!lacksVendor && editDistance(prefix, prefix_) > 1) return;
    warnOnce(formatText("{}: no layer is called {}; did you mean {}?", setting.origin, quote(prefix), prefix_));
  }

  const SettingsSchema& schema_;
  std::string prefix_;
};

}  // namespace

SettingValues loadSettings(const SettingsSchema& schema, const void* chain, UnusedSettings& unused) {
  // Weakest first, so that a stronger source overwrites.
  Loader loader(schema);
  // Whoever starts a program chooses its working folder, and settings name files to write.
  const bool readsFiles = !platform::isPrivileged();
  if (readsFiles) loader.readReplacedConfig();
  loader.readChain(chain);
  if (readsFiles) loader.readFile();
  loader.readEnvironment();
  unused = std::move(loader.unused);
  return std::move(loader.values);
}

}  // namespace strata
