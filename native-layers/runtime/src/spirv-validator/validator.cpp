#include "spirv-validator/validator.h"

#ifdef STRATA_NO_SPIRV_VALIDATOR

strata::spirv::Validity strata::spirv::validate(std::span<const uint32_t>, const ValidatorOptions&) { return {}; }

#else

#include <spirv-tools/libspirv.h>

#include <algorithm>
#include <memory>
#include <string_view>

namespace strata::spirv {
namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

/// In the order of `Environment`.
constexpr spv_target_env kTargets[] = {SPV_ENV_VULKAN_1_0, SPV_ENV_VULKAN_1_1, SPV_ENV_VULKAN_1_1_SPIRV_1_4,
                                       SPV_ENV_VULKAN_1_2, SPV_ENV_VULKAN_1_3, SPV_ENV_UNIVERSAL_1_6};

Owned<spv_validator_options_t> translate(const ValidatorOptions& given, bool namesIds) {
  Owned<spv_validator_options_t> options(spvValidatorOptionsCreate(), spvValidatorOptionsDestroy);
  spvValidatorOptionsSetSkipBlockLayout(options.get(), given.ignoresBlockLayout);
  spvValidatorOptionsSetRelaxBlockLayout(options.get(), given.relaxedBlockLayout);
  spvValidatorOptionsSetUniformBufferStandardLayout(options.get(), given.uniformBufferStandardLayout);
  spvValidatorOptionsSetScalarBlockLayout(options.get(), given.scalarBlockLayout);
  spvValidatorOptionsSetWorkgroupScalarBlockLayout(options.get(), given.workgroupScalarBlockLayout);
  spvValidatorOptionsSetAllowLocalSizeId(options.get(), true);
  spvValidatorOptionsSetFriendlyNames(options.get(), namesIds);
  return options;
}

std::string onOneLine(std::string_view text) {
  std::string line;
  for (const char each : text) {
    if (each != '\n' && each != ' ') {
      line += each;
    } else if (!line.empty() && !line.ends_with(' ')) {
      line += ' ';
    }
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

}  // namespace

Validity validate(std::span<const uint32_t> code, const ValidatorOptions& options) {
  const Owned<spv_context_t> context(spvContextCreate(kTargets[static_cast<size_t>(options.environment)]),
                                     spvContextDestroy);
  spv_const_binary_t binary{code.data(), code.size()};
  // Finding names for the IDs is over a quarter of the work, and only a complaint needs them.
  if (spvValidateWithOptions(context.get(), translate(options, false).get(), &binary, nullptr) >= SPV_SUCCESS) {
    return {Validity::kValid};
  }
  spv_diagnostic given = nullptr;
  spvValidateWithOptions(context.get(), translate(options, true).get(), &binary, &given);
  const Owned<spv_diagnostic_t> diagnostic(given, spvDiagnosticDestroy);
  const std::string_view text = given != nullptr ? given->error : "the validator gives no reason";
  const size_t firstLine = std::min(text.find('\n'), text.size());
  return {Validity::kInvalid, onOneLine(text.substr(0, firstLine)), onOneLine(text.substr(firstLine))};
}

}  // namespace strata::spirv

#endif
