#include <spirv-tools/libspirv.h>

#include "shaders/shader.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/support/items.h"

namespace strata::shaders {
namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

spv_target_env environmentOf(const Device& device) {
  if (device.apiVersion >= VK_API_VERSION_1_3) return SPV_ENV_VULKAN_1_3;
  if (device.apiVersion >= VK_API_VERSION_1_2) return SPV_ENV_VULKAN_1_2;
  if (device.apiVersion < VK_API_VERSION_1_1) return SPV_ENV_VULKAN_1_0;
  return device.has(Extension::KHR_spirv_1_4) ? SPV_ENV_VULKAN_1_1_SPIRV_1_4 : SPV_ENV_VULKAN_1_1;
}

Owned<spv_validator_options_t> optionsOf(Device& device) {
  using rules::Feature;
  const auto& facts = device.state<rules::DeviceFacts>();
  Owned<spv_validator_options_t> options(spvValidatorOptionsCreate(), spvValidatorOptionsDestroy);
  spvValidatorOptionsSetRelaxBlockLayout(options.get(), device.has(Extension::KHR_relaxed_block_layout));
  spvValidatorOptionsSetUniformBufferStandardLayout(options.get(), facts.has(Feature::uniformBufferStandardLayout));
  spvValidatorOptionsSetScalarBlockLayout(options.get(), facts.has(Feature::scalarBlockLayout));
  spvValidatorOptionsSetWorkgroupScalarBlockLayout(options.get(),
                                                   facts.has(Feature::workgroupMemoryExplicitLayoutScalarBlockLayout));
  // A rule of its own names the feature that this needs.
  spvValidatorOptionsSetAllowLocalSizeId(options.get(), true);
  return options;
}

/// On one line.
std::string complaintOf(spv_target_env environment, spv_validator_options options, std::span<const uint32_t> code) {
  const Owned<spv_context_t> context(spvContextCreate(environment), spvContextDestroy);
  spv_const_binary_t binary{code.data(), code.size()};
  spv_diagnostic given = nullptr;
  const spv_result_t result = spvValidateWithOptions(context.get(), options, &binary, &given);
  const Owned<spv_diagnostic_t> diagnostic(given, spvDiagnosticDestroy);
  if (result >= SPV_SUCCESS) return {};
  std::string line;
  for (const char each : textOf(given != nullptr ? given->error : "the validator gives no reason")) {
    if (each != '\n' && each != ' ')
      line += each;
    else if (!line.ends_with(' '))
      line += ' ';
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

}  // namespace

Verdict validate(Device& device, std::span<const uint32_t> code) {
  const auto options = optionsOf(device);
  std::string complaint = complaintOf(environmentOf(device), options.get(), code);
  if (complaint.empty()) return {};
  if (complaintOf(SPV_ENV_UNIVERSAL_1_6, options.get(), code).empty()) return {.againstVulkan = std::move(complaint)};
  return {.againstSpirv = std::move(complaint)};
}

}  // namespace strata::shaders
