#include "passes/passes.h"
#include "spirv-validator/validator.h"
#include "strata/support/warning.h"

namespace strata::probes {
namespace {

/// With every relaxation on: whether the device allows them is for the validation layer to say.
void requireValid(std::span<const uint32_t> code, const std::string& otherwise) {
  const spirv::Validity found = spirv::validate(code, {.ignoresBlockLayout = true});
  if (found.kind == spirv::Validity::kInvalid) throw ir::Unsupported(otherwise + ": " + found.reason);
  if (found.kind == spirv::Validity::kUnknown) {
    warnOnce("this build has no SPIR-V validator, so shaders are taken to be valid; check them with spirv-val");
  }
}

}  // namespace

void rewrite(std::span<const uint32_t> code, const Options& options, Shader& shader) {
  requireValid(code, "it is not valid SPIR-V");
  ir::Module module(code);
  Probes probes(module, shader, options);
  if (options.reserveCounters) countBlocks(probes);
  if (options.checksBounds) {
    checkDescriptorIndices(probes);
    checkBufferAccesses(probes);
    checkImageAccesses(probes);
  }
  if (options.checksOutputs) checkOutputs(probes);
  if (!probes.finish()) return;

  std::vector<uint32_t> rewritten = module.write();
  requireValid(rewritten, "the checks would make it invalid");
  shader.code = std::move(rewritten);
  shader.files = std::move(module.files);
}

}  // namespace strata::probes
