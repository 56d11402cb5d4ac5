#pragma once

#include <bit>
#include <cstdint>

/// Rules compute with whole numbers that never wrap. The compiler picks a 64-bit type where the range allows.
namespace strata::rules {

__extension__ using Wide = __int128;

/// Far above any 64-bit value, and low enough that sums and differences of such results still fit.
inline constexpr Wide kWideLimit = Wide{1} << 120;

constexpr Wide saturate(Wide value) {
  return value > kWideLimit ? kWideLimit : value < -kWideLimit ? -kWideLimit : value;
}

constexpr Wide multiply(Wide left, Wide right) {
  Wide product = 0;
  if (!__builtin_mul_overflow(left, right, &product)) return saturate(product);
  return (left < 0) == (right < 0) ? kWideLimit : -kWideLimit;
}

constexpr Wide shiftLeft(Wide value, uint64_t bits) {
  return multiply(value, bits < 120 ? Wide{1} << bits : kWideLimit);
}

template <typename T>
constexpr T shiftRight(T value, uint64_t bits) {
  constexpr uint64_t kTop = sizeof(T) * 8 - 1;
  return bits <= kTop ? value >> bits : value >> kTop >> 1;
}

template <typename T>
constexpr T lesser(T left, T right) {
  return right < left ? right : left;
}

template <typename T>
constexpr T greater(T left, T right) {
  return left < right ? right : left;
}

}  // namespace strata::rules
