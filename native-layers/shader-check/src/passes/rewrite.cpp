#include <spirv-tools/libspirv.h>

#include <memory>

#include "passes/passes.h"

namespace strata::probes {
namespace {

/// With every relaxation on: whether the device allows them is for the validation layer to say.
void requireValid(std::span<const uint32_t> code, const std::string& otherwise) {
  const std::unique_ptr<spv_context_t, void (*)(spv_context)> context(spvContextCreate(SPV_ENV_VULKAN_1_3),
                                                                      spvContextDestroy);
  const std::unique_ptr<spv_validator_options_t, void (*)(spv_validator_options)> options(spvValidatorOptionsCreate(),
                                                                                          spvValidatorOptionsDestroy);
  spvValidatorOptionsSetSkipBlockLayout(options.get(), true);
  spvValidatorOptionsSetAllowLocalSizeId(options.get(), true);
  spv_const_binary_t binary{code.data(), code.size()};
  spv_diagnostic given = nullptr;
  const spv_result_t result = spvValidateWithOptions(context.get(), options.get(), &binary, &given);
  const std::unique_ptr<spv_diagnostic_t, void (*)(spv_diagnostic)> diagnostic(given, spvDiagnosticDestroy);
  if (result >= SPV_SUCCESS) return;
  const std::string reason = given != nullptr ? given->error : "";
  throw ir::Unsupported(otherwise + ": " + reason.substr(0, reason.find('\n')));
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
