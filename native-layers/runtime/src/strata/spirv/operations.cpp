#include "strata/spirv/operations.h"

#include <bit>
#include <cmath>

namespace strata::spirv {
namespace {

std::optional<uint32_t> calculate(Op op, uint32_t left, uint32_t right) {
  // Signed operations agree with unsigned ones while neither operand is negative.
  const bool isSigned = op == Op::kSDiv || op == Op::kSMod || op == Op::kShiftRightArithmetic;
  if (isSigned && (left | right) > INT32_MAX) return std::nullopt;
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
      return right < 32 ? left << right : 0;
    case Op::kShiftRightLogical:
    case Op::kShiftRightArithmetic:
      return right < 32 ? left >> right : 0;
    case Op::kBitwiseAnd:
    case Op::kLogicalAnd:
      return left & right;
    case Op::kBitwiseOr:
    case Op::kLogicalOr:
      return left | right;
    case Op::kBitwiseXor:
      return left ^ right;
    default:
      return std::nullopt;
  }
}

enum class Operands : uint8_t { kUnsigned, kSigned, kFloat };
enum Order : uint8_t { kLess = 1, kEqual = 2, kGreater = 4 };

struct Comparison {
  Op op;
  Operands operands;
  /// The orders in which it is true.
  uint8_t orders;
};

constexpr Comparison kComparisons[] = {
    {Op::kLogicalEqual, Operands::kUnsigned, kEqual},
    {Op::kLogicalNotEqual, Operands::kUnsigned, kLess | kGreater},
    {Op::kIEqual, Operands::kUnsigned, kEqual},
    {Op::kINotEqual, Operands::kUnsigned, kLess | kGreater},
    {Op::kULessThan, Operands::kUnsigned, kLess},
    {Op::kULessThanEqual, Operands::kUnsigned, kLess | kEqual},
    {Op::kUGreaterThan, Operands::kUnsigned, kGreater},
    {Op::kUGreaterThanEqual, Operands::kUnsigned, kGreater | kEqual},
    {Op::kSLessThan, Operands::kSigned, kLess},
    {Op::kSLessThanEqual, Operands::kSigned, kLess | kEqual},
    {Op::kSGreaterThan, Operands::kSigned, kGreater},
    {Op::kSGreaterThanEqual, Operands::kSigned, kGreater | kEqual},
    {Op::kFOrdEqual, Operands::kFloat, kEqual},
    {Op::kFOrdNotEqual, Operands::kFloat, kLess | kGreater},
    {Op::kFUnordNotEqual, Operands::kFloat, kLess | kGreater},
    {Op::kFOrdLessThan, Operands::kFloat, kLess},
    {Op::kFOrdLessThanEqual, Operands::kFloat, kLess | kEqual},
    {Op::kFOrdGreaterThan, Operands::kFloat, kGreater},
    {Op::kFOrdGreaterThanEqual, Operands::kFloat, kGreater | kEqual},
};

/// A double holds each of the three kinds exactly.
double numberOf(uint32_t bits, Operands kind) {
  if (kind == Operands::kFloat) return std::bit_cast<float>(bits);
  return kind == Operands::kSigned ? static_cast<double>(std::bit_cast<int32_t>(bits)) : static_cast<double>(bits);
}

std::optional<uint32_t> compare(const Comparison& comparison, uint32_t left, uint32_t right) {
  const double one = numberOf(left, comparison.operands);
  const double other = numberOf(right, comparison.operands);
  if (std::isunordered(one, other)) return std::nullopt;
  const Order order = one < other ? kLess : one > other ? kGreater : kEqual;
  return (comparison.orders & order) != 0 ? 1 : 0;
}

}  // namespace

std::optional<uint32_t> operate(Op op, std::optional<uint32_t> left, std::optional<uint32_t> right) {
  if (op == Op::kBitcast) return left;
  if (op == Op::kLogicalNot && left) return *left ^ 1;
  if (op == Op::kLogicalAnd && (left == 0U || right == 0U)) return 0;
  if (op == Op::kLogicalOr && (left == 1U || right == 1U)) return 1;
  if (!left || !right) return std::nullopt;
  for (const Comparison& each : kComparisons) {
    if (each.op == op) return compare(each, *left, *right);
  }
  return calculate(op, *left, *right);
}

}  // namespace strata::spirv
