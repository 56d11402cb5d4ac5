// The names of enum values, flag bits and handle types.
#pragma once

#include <string>

#include "vk/name_tables.h"  // IWYU pragma: export

namespace strata {

// Such as "VK_FORMAT_R8_UNORM". Null if the registry does not know the value.
template <typename T>
const char* enumName(T value) {
  return enumInfo<kEnumId<T>>().nameOf(static_cast<uint32_t>(value));
}

// Text for any value. An enum gives its name or its number, and a mask "VK_A_BIT | VK_B_BIT | 0x100".
std::string valueText(const EnumInfo& type, uint64_t value);

// The name of an enum value, or its number if it has none.
template <typename T>
std::string enumText(T value) {
  return valueText(enumInfo<kEnumId<T>>(), static_cast<uint32_t>(value));
}

// All masks are the same type in C, so the caller names the bits: flagsText<EnumId::VkAccessFlagBits2>(mask).
template <EnumId bits>
std::string flagsText(uint64_t mask) {
  return valueText(enumInfo<bits>(), mask);
}

// Such as "VkBuffer". Null if the registry has no such handle.
const char* handleTypeName(VkObjectType type);

}  // namespace strata
