// What is stored to an output should be a finite number.
#include <algorithm>

#include "passes/passes.h"
#include "strata/support/text.h"

namespace strata::probes {
namespace {

constexpr uint32_t kMostElements = 32;
/// Far more than a device has room for. Nested arrays could otherwise ask for billions of instructions.
constexpr uint32_t kMostParts = 1024;
constexpr uint32_t kSingleExponent = 0x7f800000;
/// In the upper word.
constexpr uint32_t kDoubleExponent = 0x7ff00000;
constexpr uint32_t kBestFiniteScore = 0xffefffff;

bool isFiniteConstant(const Value* value) {
  if (value->op == Op::kConstantComposite) {
    return std::ranges::all_of(value->arguments, [](const ir::Argument& part) { return isFiniteConstant(part.value); });
  }
  const bool isSingle = value->op == Op::kConstant && value->type->literal(0) == 32;
  return value->op == Op::kConstantNull || (isSingle && (value->literal(0) & kSingleExponent) != kSingleExponent);
}

class OutputCheck {
 public:
  explicit OutputCheck(Builder& builder) : builder_(builder) {}

  void visit(Value* value) {
    Value* type = value->type;
    if (type->op == Op::kTypeFloat) return visitFloat(value);
    const bool isStruct = type->op == Op::kTypeStruct;
    uint32_t count = isStruct ? static_cast<uint32_t>(type->arguments.size()) : 0;
    if (type->op == Op::kTypeVector || type->op == Op::kTypeMatrix) count = type->literal(1);
    if (type->op == Op::kTypeArray) count = std::min((*type)[1]->constant().value_or(1), kMostElements);
    for (uint32_t index = 0; index < count && parts_ < kMostParts; ++index) {
      ++parts_;
      visit(builder_.emit(Op::kCompositeExtract, (*type)[isStruct ? index : 0], {value, index}));
    }
  }

  /// The greatest of the components' scores, or null if there are no floats. A component that is not finite scores all
  /// ones less its place, and any other far less. Compilers take much longer over a test for each.
  Value* worst = nullptr;

 private:
  // By its bits, as drivers may assume that no float is NaN.
  void visitFloat(Value* value) {
    ir::Module& module = builder_.module;
    const bool isDouble = value->type->literal(0) == 64;
    if (value->type->literal(0) == 16) {
      value = builder_.emit(Op::kFConvert, module.global(Op::kTypeFloat, nullptr, {32}), {value});
    }
    Value* bits = builder_.emit(Op::kBitcast, module.vectorOf(module.uintType(), isDouble ? 2 : 1), {value});
    const uint32_t exponent = isDouble ? kDoubleExponent : kSingleExponent;
    // Translators from HLSL copy out components that were never set. Compilers make 0 of those in an "and", and all
    // ones in an "or".
    Value* masked =
        builder_.emit(Op::kBitwiseAnd, module.uintType(), {builder_.component(bits, 1), builder_.number(exponent)});
    Value* score = builder_.add(masked, builder_.number(~exponent - components_++));
    worst = worst != nullptr ? builder_.greatest(worst, score) : score;
  }

  Builder& builder_;
  uint32_t components_ = 0;
  uint32_t parts_ = 0;
};

std::string describeOutput(const ir::Module& module, const ir::Origin& origin) {
  Value* type = ir::pointeeOf(origin.variable);
  const bool isMember = type->op == Op::kTypeStruct && !origin.indices.empty();
  const std::string member = isMember ? module.nameOf(type, origin.indices.front()->literal(0)) : "";
  return member.empty() ? ir::describeVariable(module, origin.variable) : quote(member);
}

}  // namespace

void checkOutputs(Probes& probes) {
  for (Value* store : probes.instructions()) {
    if (store->op != Op::kStore || ir::storageOf((*store)[0]) != ir::StorageClass::kOutput) continue;
    const ir::Origin origin = ir::originOf((*store)[0]);
    if (origin.variable == nullptr || isFiniteConstant((*store)[1])) continue;
    Checks checks(probes, store);
    OutputCheck check(checks.builder);
    check.visit((*store)[1]);
    if (check.worst == nullptr) continue;
    Builder& builder = checks.builder;
    Value* place = builder.emit(Op::kNot, check.worst->type, {check.worst});
    const bool isOne = (*store)[1]->type->op == Op::kTypeFloat;
    checks.require({"STRATA-shader-output-not-finite",
                    isOne ? "writes NaN or infinity to {0}" : "writes NaN or infinity to component {1} of {0}",
                    describeOutput(probes.module, origin), false},
                   builder.test(Op::kULessThan, check.worst, builder.number(kBestFiniteScore + 1)), place,
                   builder.number(0));
    checks.report();
  }
}

}  // namespace strata::probes
