#include "strata/settings/setting_values.h"

#include <gtest/gtest.h>

#include <array>

namespace strata {
namespace {

using Texts = std::vector<std::string>;

constexpr SettingSpec declared(std::string_view key, SettingType type, std::string_view defaultText) {
  return {key, type, defaultText, 0, 9, {}, "", ""};
}

TEST(SettingValues, TextDefaultsKeepTheirSpacesAndQuotes) {
  const std::array specs = {
      declared("separator", SettingType::text, ", "), declared("quoted", SettingType::text, "\"a\""),
      declared("empty", SettingType::text, ""),       declared("list", SettingType::texts, "' a', ,b\n"),
      declared("none", SettingType::texts, ""),
  };
  SettingValues values(specs);
  EXPECT_EQ(values["separator"].texts, Texts{", "});
  EXPECT_EQ(values["quoted"].texts, Texts{"\"a\""});
  EXPECT_EQ(values["empty"].texts, Texts{""});
  EXPECT_EQ(values["list"].texts, (Texts{"' a'", " ", "b\n"}));
  EXPECT_EQ(values["none"].texts, Texts{});

  EXPECT_EQ(values.set(specs[0], {" '; ' "}), "");
  EXPECT_EQ(values["separator"].texts, Texts{"; "});
}

}  // namespace
}  // namespace strata
