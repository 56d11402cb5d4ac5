#pragma once

#include "strata/settings/setting_spec.h"

namespace strata {

inline constexpr size_t kMaxSettingsFileBytes = size_t{1} << 20;
inline constexpr int kMaxJsonDepth = 32;

/// Reads, decodes and parses a file. Warns if it cannot, unless the file is optional and absent.
std::vector<RawSetting> readSettingsFile(const std::string& path, bool optional, SettingsFileParser parse);

/// Lines of `key = value`, as in vk_layer_settings.txt.
void parseAssignments(std::string_view text, const std::string& path, std::vector<RawSetting>& settings);
/// Lines of `key value`.
void parseWords(std::string_view text, const std::string& path, std::vector<RawSetting>& settings);
/// A JSON object. The keys of nested objects are joined with dots.
void parseJson(std::string_view text, const std::string& path, std::vector<RawSetting>& settings);

}  // namespace strata
