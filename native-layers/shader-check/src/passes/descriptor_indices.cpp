// An index out of range becomes 0, so that nothing is made from a descriptor that is not there, and what would use the
// descriptor is suppressed.
#include "passes/passes.h"

namespace strata::probes {
namespace {

struct Index {
  Value* given = nullptr;
  /// Null if the index needs no check, or can get none.
  Value* count = nullptr;
};

Index clamp(Probes& probes, const ir::Origin& origin) {
  Builder builder(probes.module, origin.firstChain);
  const Value* array = ir::pointeeOf(origin.variable);
  Value* given = origin.indices.front();
  Value* count = array->op == Op::kTypeArray ? (*array)[1] : probes.descriptorCount(builder, origin.variable);
  if (count == nullptr || (given->constant() && count->constant() && given->constant() < count->constant())) return {};
  const Index index{builder.asNumber(given), builder.asNumber(count)};
  Value* clamped =
      builder.select(builder.test(Op::kULessThan, index.given, index.count), index.given, builder.number(0));
  probes.module.copyDecorations(given, clamped);
  origin.firstChain->arguments[1] = clamped;
  return index;
}

/// The pointers to buffers and texels, and the images and samplers, that an instruction works with.
std::vector<Value*> usedDescriptors(const Value& instruction) {
  const std::string_view name = spirv::findInstruction(instruction.op)->name();
  std::vector<Value*> used = ir::accessedPointers(instruction);
  std::erase_if(used,
                [](const Value* pointer) { return ir::storageOf(pointer) == ir::StorageClass::kUniformConstant; });
  const bool onlyDerives = instruction.op == Op::kImage || instruction.op == Op::kImageTexelPointer;
  if ((name.starts_with("OpImage") && !onlyDerives) || instruction.op == Op::kArrayLength) used = {instruction[0]};
  if (instruction.op == Op::kFunctionCall) {
    for (size_t index = 1; index < instruction.arguments.size(); ++index) used.push_back(instruction[index]);
  }
  for (size_t index = 0; index < used.size(); ++index) {
    if (used[index]->op == Op::kImageTexelPointer) used[index] = (*used[index])[0];
    if (used[index]->op == Op::kSampledImage) used.push_back((*used[index])[1]);
  }
  return used;
}

}  // namespace

void checkDescriptorIndices(Probes& probes) {
  std::map<const Value*, Index> byChain;
  for (Value* instruction : probes.instructions()) {
    Checks checks(probes, instruction);
    for (Value* used : usedDescriptors(*instruction)) {
      const ir::Origin origin = ir::originOf(used);
      if (origin.firstChain == nullptr || !ir::isDescriptorArray(origin.variable)) continue;
      const auto [known, isNew] = byChain.try_emplace(origin.firstChain);
      if (isNew) known->second = clamp(probes, origin);
      const Index& index = known->second;
      if (index.count == nullptr) continue;
      checks.require({"STRATA-shader-descriptor-index", "uses descriptor {1} of {0}, which has {2}",
                      ir::describeVariable(probes.module, origin.variable)},
                     checks.builder.test(Op::kULessThan, index.given, index.count), index.given, index.count);
    }
    // A function may do more than use the descriptor, so it runs with the first.
    if (instruction->op == Op::kFunctionCall) {
      checks.report();
    } else {
      checks.enforce();
    }
  }
}

}  // namespace strata::probes
