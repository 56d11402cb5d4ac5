#include "strata/spirv/types.h"

#include <algorithm>

namespace strata::spirv {

// A type comes after those that it is made of, so one pass is enough.
Types::Types(const Module& module, const Constants& constants)
    : module_(module), constants_(constants), sizes_(module.idLimit()) {
  for (const Instruction instruction : module.globals()) {
    const uint64_t size = std::min<uint64_t>(measure(instruction), UINT32_MAX);
    if (size != 0 && instruction[1] < sizes_.size()) sizes_[instruction[1]] = static_cast<uint32_t>(size);
  }
}

uint32_t Types::lengthOf(Instruction type) const {
  const uint64_t length = type.op() == Op::kTypeArray ? constants_.valueOf(type[3]).value_or(0) : 0;
  return length <= INT32_MAX ? static_cast<uint32_t>(length) : 0;
}

NumericType Types::numericTypeOf(Instruction scalar) {
  if (scalar.op() == Op::kTypeFloat) return NumericType::kFloat;
  if (scalar.op() != Op::kTypeInt) return NumericType::kOther;
  return scalar[3] != 0 ? NumericType::kSint : NumericType::kUint;
}

uint64_t Types::sizeOfMember(Instruction block, uint32_t member) const {
  const Instruction type = module_.definition(block[size_t{2} + member]);
  const auto stride = module_.decoration(block[1], Decoration::kMatrixStride, member);
  if (type.op() != Op::kTypeMatrix || !stride) return sizeOf(type[1]);
  const Instruction column = module_.definition(type[2]);
  const bool isRowMajor = module_.decoration(block[1], Decoration::kRowMajor, member).has_value();
  const uint64_t lines = std::clamp(isRowMajor ? column[3] : type[3], 1U, 4U);
  const uint64_t lineLength = std::min(isRowMajor ? type[3] : column[3], 4U);
  return (lines - 1) * *stride + lineLength * sizeOf(column[2]);
}

uint64_t Types::measure(Instruction type) const {
  switch (type.op()) {
    case Op::kTypeBool:
      return 4;
    case Op::kTypeInt:
    case Op::kTypeFloat:
      return type[2] / 8;
    case Op::kTypePointer:
      return 8;
    case Op::kTypeVector:
    case Op::kTypeMatrix:
      return sizeOf(type[2]) * type[3];
    case Op::kTypeArray: {
      const uint64_t length = lengthOf(type);
      const uint64_t element = sizeOf(type[2]);
      const uint64_t stride = module_.decoration(type[1], Decoration::kArrayStride).value_or(element);
      return length == 0 ? 0 : (length - 1) * stride + element;
    }
    case Op::kTypeStruct: {
      uint64_t end = 0;
      for (uint32_t member = 0; member < type.from(2).size(); ++member) {
        const auto offset = module_.decoration(type[1], Decoration::kOffset, member);
        end = std::max(end, (offset ? *offset : end) + sizeOfMember(type, member));
      }
      return end;
    }
    default:
      return 0;
  }
}

}  // namespace strata::spirv
