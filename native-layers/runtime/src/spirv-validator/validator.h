// The only use of SPIRV-Tools. It is no part of the runtime's library, so that other layers build without that:
// `strata_link_spirv_validator` compiles it into a layer.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace strata::spirv {

enum class Environment { kVulkan10, kVulkan11, kVulkan11WithSpirv14, kVulkan12, kVulkan13, kAnyClient };

struct ValidatorOptions {
  Environment environment = Environment::kVulkan13;
  bool ignoresBlockLayout = false;
  // What the device's features allow.
  bool relaxedBlockLayout = false;
  bool uniformBufferStandardLayout = false;
  bool scalarBlockLayout = false;
  bool workgroupScalarBlockLayout = false;
};

struct Validity {
  /// `kUnknown` is all that a build with STRATA_NO_SPIRV_VALIDATOR defined can say.
  enum Kind { kValid, kInvalid, kUnknown };

  Kind kind = kUnknown;
  // These are for invalid code. Each is one line.
  std::string reason;
  /// The instructions that the validator quotes, if any.
  std::string quoted;
};

/// LocalSizeId is always allowed.
Validity validate(std::span<const uint32_t> code, const ValidatorOptions& options);

}  // namespace strata::spirv
