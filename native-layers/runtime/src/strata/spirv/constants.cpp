#include "strata/spirv/constants.h"

#include <cstring>

#include "strata/spirv/operations.h"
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

bool isWord(Instruction type) {
  return type.op() == Op::kTypeBool || ((type.op() == Op::kTypeInt || type.op() == Op::kTypeFloat) && type[2] == 32);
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
    if (value && instruction.op() != Op::kSpecConstant) value = *value != 0 ? 1 : 0;
    define(instruction[2], value ? value : evaluate(instruction));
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
      return resultOf(instruction[1], instruction.as<Op>(3), {instruction.from(4)});
    default:
      return std::nullopt;
  }
}

std::optional<uint32_t> Constants::wordOf(Id id) const {
  const auto value = valueOf(id);
  return value && isWord(module_.typeOf(id)) ? std::optional(static_cast<uint32_t>(*value)) : std::nullopt;
}

std::optional<uint64_t> Constants::resultOf(Id type, Op op, Instruction operands) const {
  if ((!valueOf(operands[0]) && !valueOf(operands[1]) && op != Op::kCompositeExtract) ||
      !isWord(module_.definition(type))) {
    return std::nullopt;
  }
  if (op == Op::kCompositeExtract) {
    const Instruction whole = module_.definition(operands[0]);
    const bool isPlain = whole.op() == Op::kSpecConstantComposite || whole.op() == Op::kConstantComposite;
    return isPlain && operands.words.size() == 2 ? valueOf(whole[size_t{3} + operands[1]]) : std::nullopt;
  }
  const auto left = wordOf(operands[0]);
  if (left && op == Op::kSelect) return valueOf(operands[*left != 0 ? 1 : 2]);
  return operate(op, left, wordOf(operands[1]));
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
