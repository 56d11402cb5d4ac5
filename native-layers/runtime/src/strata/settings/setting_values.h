#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "strata/settings/setting_spec.h"

namespace strata {

/// The members that the setting's type uses are filled; booleans and choices are integers.
struct SettingValue {
  std::vector<int64_t> integers;
  std::vector<std::string> texts;
  double number = 0;

  template <typename T>
  std::vector<T> integersAs() const {
    std::vector<T> converted;
    converted.reserve(integers.size());
    for (const int64_t integer : integers) converted.push_back(static_cast<T>(integer));
    return converted;
  }
};

/// The checked value of every setting of a layer. Generated `Settings` structs read it.
class SettingValues {
 public:
  SettingValues() = default;
  /// Starts from the defaults.
  explicit SettingValues(std::span<const SettingSpec> specs);

  const SettingValue& operator[](std::string_view key) const;

  /// Returns why the value is unfit, in which case nothing changes; or an empty text.
  std::string set(const SettingSpec& spec, const std::vector<std::string>& written);

 private:
  std::span<const SettingSpec> specs_;
  std::vector<SettingValue> values_;
};

}  // namespace strata
