#include "ir/pointers.h"

#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata::ir {
namespace {

bool isAtomic(const Value& instruction) {
  return std::string_view(spirv::findInstruction(instruction.op)->name()).starts_with("OpAtomic");
}

bool isDescriptor(const Value* type) {
  return type->op == Op::kTypeImage || type->op == Op::kTypeSampler || type->op == Op::kTypeSampledImage;
}

}  // namespace

Origin originOf(Value* value) {
  Origin origin;
  for (; value->op != Op::kVariable; value = (*value)[0]) {
    const Op op = value->op;
    if (op == Op::kAccessChain || op == Op::kInBoundsAccessChain) {
      for (size_t index = value->arguments.size() - 1; index > 0; --index) {
        origin.indices.insert(origin.indices.begin(), (*value)[index]);
        origin.firstChain = value;
      }
    } else if (op != Op::kCopyObject && op != Op::kImage && op != Op::kSampledImage &&
               !(op == Op::kLoad && isDescriptor(value->type))) {
      return {};
    }
  }
  origin.variable = value;
  return origin;
}

std::vector<Value*> accessedPointers(const Value& instruction) {
  if (instruction.op == Op::kCopyMemory) return {instruction[0], instruction[1]};
  if (instruction.op == Op::kLoad || writesMemory(instruction) || isAtomic(instruction)) return {instruction[0]};
  return {};
}

bool writesMemory(const Value& instruction) {
  const Op op = instruction.op;
  return op == Op::kStore || op == Op::kCopyMemory || (isAtomic(instruction) && op != Op::kAtomicLoad);
}

bool isArray(const Value* type) { return type->op == Op::kTypeArray || type->op == Op::kTypeRuntimeArray; }

bool isDescriptorArray(const Value* variable) {
  const StorageClass storage = storageOf(variable);
  return isArray(pointeeOf(variable)) && (storage == StorageClass::kUniformConstant ||
                                          storage == StorageClass::kUniform || storage == StorageClass::kStorageBuffer);
}

std::string describeVariable(const Module& module, Value* variable) {
  std::string name = module.nameOf(variable);
  if (name.empty()) name = module.nameOf(pointeeOf(variable));
  const std::string called = name.empty() ? formatText("%{}", variable->id) : quote(name);
  if (const auto binding = module.decoration(variable, Decoration::kBinding)) {
    const uint32_t set = module.decoration(variable, Decoration::kDescriptorSet).value_or(0);
    return formatText("{} (set {}, binding {})", called, set, *binding);
  }
  const auto location = module.decoration(variable, Decoration::kLocation);
  return location ? formatText("{} (location {})", called, *location) : called;
}

}  // namespace strata::ir
