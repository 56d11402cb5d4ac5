#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace strata {

enum class SettingType : uint8_t { boolean, integer, number, text, choice, texts, choices, integers };

/// A word that a choice accepts.
struct Spelling {
  std::string_view word;
  /// The choice's index. Each choice's own name comes before its other spellings.
  uint32_t choice;
};

struct SettingSpec {
  std::string_view key;
  SettingType type;
  /// As a user would write it.
  std::string_view defaultText;
  double minimum;
  double maximum;
  std::span<const Spelling> spellings;
  /// What the tool that this layer replaces called it, in files and in the environment. Empty if it had none.
  std::string_view replacedKey;
  std::string_view replacedVariable;
};

/// A key and its value as one source gave them.
struct RawSetting {
  std::string key;
  /// One text, in which commas separate a list; or the elements of a list.
  std::vector<std::string> values;
  /// Where it came from, for warnings: a variable, or a file and line.
  std::string origin;
};

using SettingsFileParser = void (*)(std::string_view text, const std::string& path, std::vector<RawSetting>& settings);

/// The tool whose users can switch to this layer without changing their settings.
struct ReplacedTool {
  /// Its name in VK_EXT_layer_settings, which also gives its prefix in vk_layer_settings.txt.
  std::string_view layerName;
  const char* configFile;
  const char* configPathVariable;
  SettingsFileParser parseConfig;
};

struct SettingsSchema {
  /// The layer's Vulkan name.
  std::string_view layerName;
  std::span<const SettingSpec> specs;
  ReplacedTool replaced;
};

}  // namespace strata
