#include "vk/names.h"

#include <algorithm>
#include <cinttypes>
#include <cstdio>

namespace strata {

const char* EnumInfo::nameOf(uint64_t value) const {
  const Enumerant* end = values + count;
  const Enumerant* found = std::partition_point(values, end, [&](const Enumerant& e) { return e.value < value; });
  return found != end && found->value == value ? names + found->nameOffset : nullptr;
}

std::string valueText(const EnumInfo& type, uint64_t value) {
  if (const char* name = type.nameOf(value)) return name;
  if (!type.isBitmask || value == 0) return std::to_string(static_cast<int32_t>(value));

  std::string text;
  const auto append = [&text](const char* term) { text.append(text.empty() ? "" : " | ").append(term); };
  uint64_t unnamed = value;
  for (uint64_t bit = 1; bit != 0; bit <<= 1) {
    if (const char* name = (value & bit) != 0 ? type.nameOf(bit) : nullptr) {
      append(name);
      unnamed &= ~bit;
    }
  }
  if (unnamed != 0) {
    char digits[sizeof "0xFFFFFFFFFFFFFFFF"];
    std::snprintf(digits, sizeof digits, "0x%" PRIX64, unnamed);
    append(digits);
  }
  return text;
}

}  // namespace strata
