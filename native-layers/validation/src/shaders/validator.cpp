#include "spirv-validator/validator.h"

#include "shaders/shader.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/support/warning.h"

namespace strata::shaders {
namespace {

using spirv::Environment;

Environment environmentOf(const Device& device) {
  if (device.apiVersion >= VK_API_VERSION_1_3) return Environment::kVulkan13;
  if (device.apiVersion >= VK_API_VERSION_1_2) return Environment::kVulkan12;
  if (device.apiVersion < VK_API_VERSION_1_1) return Environment::kVulkan10;
  return device.has(Extension::KHR_spirv_1_4) ? Environment::kVulkan11WithSpirv14 : Environment::kVulkan11;
}

spirv::ValidatorOptions optionsOf(Device& device) {
  using rules::Feature;
  const auto& facts = device.state<rules::DeviceFacts>();
  return {.environment = environmentOf(device),
          .relaxedBlockLayout = device.has(Extension::KHR_relaxed_block_layout),
          .uniformBufferStandardLayout = facts.has(Feature::uniformBufferStandardLayout),
          .scalarBlockLayout = facts.has(Feature::scalarBlockLayout),
          .workgroupScalarBlockLayout = facts.has(Feature::workgroupMemoryExplicitLayoutScalarBlockLayout)};
}

}  // namespace

Verdict validate(Device& device, std::span<const uint32_t> code) {
  using spirv::Validity;
  spirv::ValidatorOptions options = optionsOf(device);
  const Validity found = spirv::validate(code, options);
  if (found.kind == Validity::kUnknown) {
    warnOnce("this build has no SPIR-V validator, so invalid shader code can go unreported");
  }
  if (found.kind != Validity::kInvalid) return {};
  std::string complaint = found.quoted.empty() ? found.reason : found.reason + " " + found.quoted;
  options.environment = Environment::kAnyClient;
  if (spirv::validate(code, options).kind == Validity::kValid) return {.againstVulkan = std::move(complaint)};
  return {.againstSpirv = std::move(complaint)};
}

}  // namespace strata::shaders
