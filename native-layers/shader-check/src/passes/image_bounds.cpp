// The coordinates and the sample of an access to a storage image or a texel buffer must lie within it.
#include <bit>

#include "passes/passes.h"

namespace strata::probes {
namespace {

using spirv::Dim;

/// Of a read or write, whose mask of image operands would stand at `place`. Null if it names none.
Value* sampleOf(const Value& instruction, size_t place) {
  constexpr auto kSample = static_cast<uint32_t>(spirv::ImageOperands::kSample);
  const uint32_t mask = place < instruction.arguments.size() ? instruction.literal(place) : 0;
  // Of the lower bits, those that such an instruction may have take one operand each.
  return (mask & kSample) != 0 ? instruction[place + 1 + std::popcount(mask & (kSample - 1))] : nullptr;
}

void check(Probes& probes, Checks& checks, Value* image, Value* coordinates, Value* sample, bool writes) {
  ir::Module& module = probes.module;
  Builder& builder = checks.builder;
  const auto dim = image->type->literal<Dim>(1);
  const bool isArrayed = image->type->literal(3) != 0;
  const bool isBuffer = dim == Dim::kBuffer;
  const uint32_t sides = dim == Dim::k3D ? 3 : dim == Dim::k1D || isBuffer ? 1 : 2;
  Value* variable = ir::originOf(image).variable;
  const std::string name = variable != nullptr ? ir::describeVariable(module, variable) : "an image parameter";

  module.require(spirv::Capability::kImageQuery);
  Value* size =
      builder.emit(Op::kImageQuerySize, module.vectorOf(module.uintType(), sides + (isArrayed ? 1 : 0)), {image});
  const auto requireOf = [&](Value* index, Value* limit, const char* reading, const char* writing) {
    checks.requireBelow(
        {isBuffer ? "STRATA-shader-texel-buffer-bounds" : "STRATA-shader-image-bounds", writes ? writing : reading,
         name, !(isBuffer ? probes.options.robustBuffers : probes.options.robustImages)},
        index, limit);
  };
  const auto require = [&](uint32_t axis, Value* limit, const char* reading, const char* writing) {
    requireOf(builder.component(coordinates, axis), limit, reading, writing);
  };
  Value* width = builder.component(size, 0);
  if (isBuffer)
    return require(0, width, "reads texel {1} of {0}, which has {2}", "writes texel {1} of {0}, which has {2}");
  require(0, width, "reads x = {1} of {0}, whose width is {2}", "writes x = {1} of {0}, whose width is {2}");
  if (sides > 1) {
    require(1, builder.component(size, 1), "reads y = {1} of {0}, whose height is {2}",
            "writes y = {1} of {0}, whose height is {2}");
  }
  if (sides > 2) {
    require(2, builder.component(size, 2), "reads z = {1} of {0}, whose depth is {2}",
            "writes z = {1} of {0}, whose depth is {2}");
  }
  if (const bool isMultisampled = image->type->literal(4) != 0; isMultisampled && sample != nullptr) {
    requireOf(sample, builder.emit(Op::kImageQuerySamples, module.uintType(), {image}),
              "reads sample {1} of {0}, which has {2}", "writes sample {1} of {0}, which has {2}");
  }
  if (!isArrayed && dim != Dim::kCube) return;
  Value* layers = isArrayed ? builder.component(size, sides) : builder.number(1);
  if (dim == Dim::kCube) layers = builder.multiply(layers, builder.number(6));
  require(sides, layers, "reads layer {1} of {0}, which has {2}", "writes layer {1} of {0}, which has {2}");
}

}  // namespace

void checkImageAccesses(Probes& probes) {
  for (Value* instruction : probes.instructions()) {
    const Op op = instruction->op;
    Checks checks(probes, instruction);
    const bool writes = op == Op::kImageWrite;
    if (writes || op == Op::kImageRead || op == Op::kImageSparseRead || op == Op::kImageFetch) {
      const auto dim = (*instruction)[0]->type->literal<Dim>(1);
      if (dim == Dim::kSubpassData || (op == Op::kImageFetch && dim != Dim::kBuffer)) continue;
      check(probes, checks, (*instruction)[0], (*instruction)[1], sampleOf(*instruction, writes ? 3 : 2), writes);
    }
    for (const Value* pointer : ir::accessedPointers(*instruction)) {
      if (pointer->op != Op::kImageTexelPointer) continue;
      Value* image = checks.builder.load((*pointer)[0]);
      if ((*pointer)[0]->op != Op::kVariable) probes.module.copyDecorations((*pointer)[0], image);
      check(probes, checks, image, (*pointer)[1], (*pointer)[2], ir::writesMemory(*instruction));
    }
    checks.enforce();
  }
}

}  // namespace strata::probes
