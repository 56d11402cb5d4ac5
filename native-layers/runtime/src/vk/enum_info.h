#pragma once

#include <cstdint>

namespace strata {

struct Enumerant {
  // Its bits, zero-extended: a negative value of a 32-bit enum is not negative here.
  uint64_t value;
  uint32_t nameOffset;
};

// A view of the generated table of one enum, or of one set of flag bits.
struct EnumInfo {
  // The name of the type, then those of its values, each with its terminator.
  const char* names;
  // In ascending order, without aliases.
  const Enumerant* values;
  uint32_t count;
  bool isBitmask;
  // Every single bit that has a name. A mask such as VK_SHADER_STAGE_ALL adds none.
  uint64_t knownBits;

  const char* typeName() const { return names; }

  // Null if no enumerant has exactly this value.
  const char* nameOf(uint64_t value) const;
};

}  // namespace strata
