#include "strata/spirv/constants.h"

#include <cstring>

#include "strata/support/items.h"

namespace strata::spirv {
namespace {

std::optional<uint64_t> givenValue(const VkSpecializationInfo* info, std::optional<uint32_t> constantId) {
  if (info == nullptr || info->pData == nullptr || !constantId) return std::nullopt;
  for (const VkSpecializationMapEntry& entry : items(info->pMapEntries, info->mapEntryCount)) {
    uint64_t value = 0;
    if (entry.constantID != *constantId || entry.size > sizeof value) continue;
    if (entry.offset > info->dataSize || entry.size > info->dataSize - entry.offset) continue;
    std::memcpy(&value, static_cast<const char*>(info->pData) + entry.offset, entry.size);
    return value;
  }
  return std::nullopt;
}

/// Signed operations agree with these while neither operand is negative.
std::optional<uint64_t> apply(Op op, uint64_t left, uint64_t right) {
  switch (op) {
    case Op::kIAdd:
      return left + right;
    case Op::kISub:
      return left - right;
    case Op::kIMul:
      return left * right;
    case Op::kUDiv:
    case Op::kSDiv:
      return right != 0 ? std::optional(left / right) : std::nullopt;
    case Op::kUMod:
    case Op::kSMod:
      return right != 0 ? std::optional(left % right) : std::nullopt;
    case Op::kShiftLeftLogical:
      return left << (right % 64);
    case Op::kShiftRightLogical:
    case Op::kShiftRightArithmetic:
      return left >> (right % 64);
    case Op::kBitwiseAnd:
      return left & right;
    case Op::kBitwiseOr:
      return left | right;
    default:
      return std::nullopt;
  }
}

}  // namespace

uint32_t specializationSize(const Module& module, Instruction constant) {
  if (constant.op() == Op::kSpecConstant) return module.definition(constant[1])[2] / 8;
  return constant.op() == Op::kSpecConstantTrue || constant.op() == Op::kSpecConstantFalse ? sizeof(VkBool32) : 0;
}

// A constant comes after those that it is made of, so one pass is enough.
Constants::Constants(const Module& module, const VkSpecializationInfo* specialization)
    : module_(module), values_(module.idLimit()) {
  for (const Instruction instruction : module.globals()) {
    std::optional<uint64_t> value;
    if (specializationSize(module, instruction) != 0) {
      value = givenValue(specialization, module.decoration(instruction[2], Decoration::kSpecId));
    }
    if (!value) value = evaluate(instruction);
    if (value && instruction[2] < values_.size()) values_[instruction[2]] = value;
  }
}

std::optional<uint64_t> Constants::evaluate(Instruction instruction) const {
  switch (instruction.op()) {
    case Op::kConstantTrue:
    case Op::kSpecConstantTrue:
      return 1;
    case Op::kConstantFalse:
    case Op::kSpecConstantFalse:
    case Op::kConstantNull:
      return 0;
    case Op::kConstant:
    case Op::kSpecConstant:
      return instruction[3] | uint64_t{instruction[4]} << 32;
    case Op::kSpecConstantOp:
      break;
    default:
      return std::nullopt;
  }

  const Instruction type = module_.definition(instruction[1]);
  if (type.op() != Op::kTypeInt || type[2] != 32) return std::nullopt;
  const auto op = instruction.as<Op>(3);
  if (op == Op::kCompositeExtract) {
    const Instruction whole = module_.definition(instruction[4]);
    const bool isPlain = whole.op() == Op::kSpecConstantComposite || whole.op() == Op::kConstantComposite;
    return isPlain && instruction.words.size() == 6 ? valueOf(whole[size_t{3} + instruction[5]]) : std::nullopt;
  }
  const auto left = valueOf(instruction[4]);
  const auto right = valueOf(instruction[5]);
  if (left && op == Op::kSelect) return valueOf(instruction[*left != 0 ? 5 : 6]);
  if (!left || !right || *left > INT32_MAX || *right > INT32_MAX) return std::nullopt;
  const auto result = apply(op, *left, *right);
  return result ? std::optional(*result & UINT32_MAX) : std::nullopt;
}

std::vector<uint32_t> Constants::frozenCode() const {
  if (!module_.isReadable()) return {};
  const auto all = module_.words();
  std::vector<uint32_t> code(all.data(), module_.instructions().front().words.data());
  const auto isFrozen = [&](Instruction constant) {
    const Instruction type = module_.definition(constant[1]);
    return (constant.op() == Op::kSpecConstant || constant.op() == Op::kSpecConstantOp) && type.op() == Op::kTypeInt &&
           type[2] == 32 && valueOf(constant[2]);
  };
  for (const Instruction instruction : module_.instructions()) {
    // Only a specialization constant may have one, and none needs it.
    if (instruction.op() == Op::kDecorate && instruction.as<Decoration>(2) == Decoration::kSpecId) continue;
    if (isFrozen(instruction)) {
      const auto value = static_cast<uint32_t>(valueOf(instruction[2]).value_or(0));
      code.insert(code.end(), {4 << 16 | static_cast<uint32_t>(Op::kConstant), instruction[1], instruction[2], value});
    } else {
      code.insert(code.end(), instruction.words.begin(), instruction.words.end());
    }
  }
  return code;
}

}  // namespace strata::spirv
