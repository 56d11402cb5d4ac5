#pragma once

#include "strata/spirv/module.h"
#include "vk/vulkan.h"

namespace strata::spirv {

/// The values of a module's scalar constants, once it is specialized.
class Constants {
 public:
  /// Entries of `specialization` that lie outside its data are passed over.
  Constants(const Module& module, const VkSpecializationInfo* specialization);

  /// Its bits. Empty for what is no scalar constant, and for an operation that is not evaluated.
  std::optional<uint64_t> valueOf(Id id) const { return id < values_.size() ? values_[id] : std::nullopt; }

  /// That of an instruction with this result type, if its operands decide it.
  std::optional<uint64_t> resultOf(Id type, Op op, Instruction operands) const;
  /// Notes the value, if there is one.
  void define(Id id, std::optional<uint64_t> value) {
    if (value && id < values_.size()) values_[id] = value;
  }

  /// The module with its 32-bit integer specialization constants, which size arrays, made plain ones.
  std::vector<uint32_t> frozenCode() const;

 private:
  std::optional<uint64_t> evaluate(Instruction instruction) const;
  /// Empty unless it is a boolean or has 32 bits.
  std::optional<uint32_t> wordOf(Id id) const;

  const Module& module_;
  std::vector<std::optional<uint64_t>> values_;
};

/// The bytes that a VkSpecializationMapEntry must give for this OpSpecConstant, OpSpecConstantTrue or …False; else 0.
uint32_t specializationSize(const Module& module, Instruction constant);

}  // namespace strata::spirv
