#include "vk/reflection.h"

#include <bit>

namespace strata {

static_assert(std::endian::native == std::endian::little, "The tables place bit-fields as little-endian ABIs do");

uint64_t loadBits(const Field& field, const void* owner) {
  const bool isBitField = field.shape == Shape::kBitField;
  const unsigned shift = isBitField ? field.detail.value % 8 : 0;
  const unsigned width = isBitField ? field.detail.value / 8 : field.elementSize * 8;
  uint64_t bits = 0;
  if (shift + width > 64) return 0;
  std::memcpy(&bits, static_cast<const char*>(owner) + field.offset, (shift + width + 7) / 8);
  return width == 64 ? bits : (bits >> shift) & ((uint64_t{1} << width) - 1);
}

}  // namespace strata
