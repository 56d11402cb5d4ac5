#pragma once

#include "strata/spirv/constants.h"
#include "strata/spirv/reflection.h"

namespace strata::spirv {

/// Lengths and sizes of a specialized module's types.
class Types {
 public:
  Types(const Module& module, const Constants& constants);

  /// The type that a variable holds.
  Instruction contentOf(Id variable) const { return module_.definition(module_.typeOf(variable)[3]); }
  /// 0 unless it is an array whose length is known.
  uint32_t lengthOf(Instruction type) const;
  /// The type itself if it is no array.
  Instruction elementOf(Instruction type) const { return isArray(type) ? module_.definition(type[2]) : type; }

  /// To its last byte, by the offsets and strides that it is decorated with, and else without padding.
  uint64_t sizeOf(Id type) const { return type < sizes_.size() ? sizes_[type] : 0; }
  uint64_t sizeOfMember(Instruction block, uint32_t member) const;

  static bool isArray(Instruction type) { return type.op() == Op::kTypeArray || type.op() == Op::kTypeRuntimeArray; }
  static NumericType numericTypeOf(Instruction scalar);

 private:
  uint64_t measure(Instruction type) const;

  const Module& module_;
  const Constants& constants_;
  /// They stop at 4 GiB, so that no product overflows.
  std::vector<uint32_t> sizes_;
};

}  // namespace strata::spirv
