#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>

namespace strata {

/// A counted Vulkan array as a range. A null array is empty whatever the count says.
template <typename T>
std::span<T> items(T* first, size_t count) {
  return {first, first != nullptr ? count : 0};
}

inline std::string_view textOf(const char* text) { return text != nullptr ? text : ""; }

/// Any Vulkan handle as the number that messages and captures show.
template <typename Handle>
uint64_t handleValue(Handle handle) {
  if constexpr (std::is_pointer_v<Handle>) {
    return reinterpret_cast<uintptr_t>(handle);
  } else {
    return handle;
  }
}

}  // namespace strata
