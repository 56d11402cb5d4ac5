// Each distinct code is read, validated and reflected once for a device, however many modules and pipelines have it.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "strata/objects/device.h"
#include "strata/spirv/reflection.h"

namespace strata::shaders {

using Hash = std::pair<uint64_t, uint64_t>;

/// What SPIRV-Tools' validator says. Both are empty for valid code, and in a build without it.
struct Verdict {
  std::string againstSpirv;
  std::string againstVulkan;
};

/// One entry point under one specialization. It does not keep the code alive.
struct Stage {
  spirv::Reflection reflection;
  bool declaresInputAttachments = false;
  /// Why the specialization makes the code invalid, or empty.
  std::string specializationFault;
  /// It has passed the rules that depend only on it and the device.
  mutable std::atomic<bool> hasPassed = false;
};

class Shader {
 public:
  explicit Shader(std::span<const uint32_t> code);

  const Verdict& verdict(Device& device) const;
  std::shared_ptr<const Stage> stage(Device& device, const spirv::EntryPoint& entry,
                                     const VkSpecializationInfo* specialization) const;

  const spirv::Module module;
  /// By SpecId, the bytes that a map entry must give.
  std::map<uint32_t, uint32_t> specializationSizes;
  /// It has passed the rules on code.
  mutable std::atomic<bool> hasPassed = false;

 private:
  /// A specialization constant decides the length of an array.
  bool hasSpecializedLengths_ = false;
  mutable std::mutex mutex_;
  mutable std::optional<Verdict> verdict_;
  mutable std::map<std::pair<const spirv::EntryPoint*, Hash>, std::shared_ptr<const Stage>> stages_;
};

/// The note of a VkShaderModule.
using SharedShader = std::shared_ptr<const Shader>;

SharedShader shaderOf(Device& device, const VkShaderModuleCreateInfo& info);

/// A bit for each input attachment index that is read as floats, or that is read as integers.
uint64_t inputAttachmentsOf(const spirv::Reflection& reflection, bool asFloats);

/// With the options that the device's version and features call for.
Verdict validate(Device& device, std::span<const uint32_t> code);

}  // namespace strata::shaders
