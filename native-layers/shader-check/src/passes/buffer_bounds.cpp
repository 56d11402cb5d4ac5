// Each index must lie within its array, and the access must end within what is bound.
#include "passes/passes.h"
#include "strata/support/text.h"

namespace strata::probes {
namespace {

using ir::Decoration;

/// A part of a buffer's block.
struct Part {
  Value* type;
  uint32_t matrixStride = 0;
  bool isRowMajor = false;
};

Part memberOf(const ir::Module& module, Value* block, uint32_t member) {
  return {(*block)[member], module.decoration(block, Decoration::kMatrixStride, member).value_or(0),
          module.decoration(block, Decoration::kRowMajor, member).has_value()};
}

Part elementOf(const Part& whole) { return {(*whole.type)[0], whole.matrixStride, whole.isRowMajor}; }

uint32_t strideOf(const ir::Module& module, const Part& part) {
  if (ir::isArray(part.type)) return module.decoration(part.type, Decoration::kArrayStride).value_or(0);
  const bool isMatrix = part.type->op == Op::kTypeMatrix;
  return isMatrix != part.isRowMajor ? part.matrixStride : ir::scalarOf((*part.type)[0])->literal(0) / 8;
}

/// To its last byte. Where that is not known, less.
uint32_t sizeOf(const ir::Module& module, const Part& part) {
  Value* type = part.type;
  if (type->op == Op::kTypeInt || type->op == Op::kTypeFloat) return type->literal(0) / 8;
  if (type->op == Op::kTypeStruct && !type->arguments.empty()) {
    const auto last = static_cast<uint32_t>(type->arguments.size() - 1);
    return module.decoration(type, Decoration::kOffset, last).value_or(0) +
           sizeOf(module, memberOf(module, type, last));
  }
  if (type->op != Op::kTypeVector && type->op != Op::kTypeMatrix && type->op != Op::kTypeArray) return 0;
  const uint32_t count = type->op == Op::kTypeArray ? (*type)[1]->constant().value_or(1) : type->literal(1);
  return (count - 1) * strideOf(module, part) + sizeOf(module, elementOf(part));
}

void check(Probes& probes, Checks& checks, const ir::Origin& origin, bool writes) {
  ir::Module& module = probes.module;
  Builder& builder = checks.builder;
  const std::string buffer = ir::describeVariable(module, origin.variable);
  const bool isError = !probes.options.robustBuffers;
  std::span<Value* const> indices = origin.indices;
  Part part{ir::pointeeOf(origin.variable)};
  Value* element = nullptr;
  if (ir::isDescriptorArray(origin.variable)) {
    if (indices.empty()) return;
    element = indices.front();
    indices = indices.subspan(1);
    part = elementOf(part);
  }

  Value* const block = part.type;
  std::string member;
  bool isWithinBinding = false;
  uint32_t fixedOffset = 0;
  Value* offset = nullptr;
  for (Value* index : indices) {
    if (part.type->op == Op::kTypeStruct) {
      member = module.nameOf(part.type, index->literal(0));
      fixedOffset += module.decoration(part.type, Decoration::kOffset, index->literal(0)).value_or(0);
      part = memberOf(module, part.type, index->literal(0));
      continue;
    }
    Value* length = nullptr;
    if (part.type->op == Op::kTypeRuntimeArray) {
      Value* pointer = element != nullptr ? builder.pointerInto(origin.variable, block, {element}) : origin.variable;
      if (element != nullptr) module.copyDecorations(origin.firstChain, pointer);
      length = builder.emit(Op::kArrayLength, module.uintType(), {pointer, indices.front()->literal(0)});
      isWithinBinding = true;
    } else {
      length = part.type->op == Op::kTypeArray ? (*part.type)[1] : builder.number(part.type->literal(1));
    }
    checks.requireBelow(
        {"STRATA-shader-buffer-bounds",
         writes ? "writes element {1} of {0}, which has {2}" : "reads element {1} of {0}, which has {2}",
         member.empty() ? buffer : quote(member) + " in " + buffer, isError},
        index, length);
    if (index->constant()) {
      fixedOffset += *index->constant() * strideOf(module, part);
    } else if (!isWithinBinding) {
      Value* step = builder.multiply(builder.asNumber(index), builder.number(strideOf(module, part)));
      offset = offset != nullptr ? builder.add(offset, step) : step;
    }
    part = elementOf(part);
  }

  const uint32_t size = sizeOf(module, part);
  Value* bound = isWithinBinding || size == 0 ? nullptr : probes.boundBytes(builder, origin.variable, element);
  if (bound == nullptr) return;
  Value* lastByte = builder.number(fixedOffset + size - 1);
  checks.requireBelow(
      {"STRATA-shader-buffer-bounds",
       writes ? "writes byte {1} of {0}, to which {2} are bound" : "reads byte {1} of {0}, to which {2} are bound",
       buffer, isError},
      offset != nullptr ? builder.add(offset, lastByte) : lastByte, bound);
}

}  // namespace

void checkBufferAccesses(Probes& probes) {
  for (Value* instruction : probes.instructions()) {
    Checks checks(probes, instruction);
    bool writes = ir::writesMemory(*instruction);
    for (Value* pointer : ir::accessedPointers(*instruction)) {
      const ir::StorageClass storage = ir::storageOf(pointer);
      const bool isBuffer = storage == ir::StorageClass::kUniform || storage == ir::StorageClass::kStorageBuffer;
      const ir::Origin origin = isBuffer ? ir::originOf(pointer) : ir::Origin{};
      if (origin.variable != nullptr) check(probes, checks, origin, writes);
      writes = false;
    }
    checks.enforce();
  }
}

}  // namespace strata::probes
