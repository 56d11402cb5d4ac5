#pragma once

#include <cstdint>
#include <cstring>

#include "platform/address.h"

namespace strata::parameters {

/// False for null, and for addresses at which no system keeps a program's data: the first 64 KiB, where a member of a
/// null struct or a small integer points, and the top of a 64-bit space, where most fill patterns do.
inline bool isPlausible(const void* pointer) {
  constexpr uint64_t kLowest = uint64_t{1} << 16;
  constexpr uint64_t kEnd = uint64_t{1} << 56;
  const uint64_t address = reinterpret_cast<uintptr_t>(pointer) & platform::kAddressBits;
  return address - kLowest < kEnd - kLowest;
}

inline const void* advance(const void* pointer, uint64_t bytes) { return static_cast<const char*>(pointer) + bytes; }

template <typename T>
T load(const void* address) {
  T value;
  std::memcpy(&value, address, sizeof value);
  return value;
}

}  // namespace strata::parameters
