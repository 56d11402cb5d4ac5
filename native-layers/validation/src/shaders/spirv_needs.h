// What the registry says that a capability or an extension of SPIR-V needs of a device.
#pragma once

#include "strata/modules/rules/context.h"
#include "strata/spirv/module.h"

namespace strata::shaders {

struct Need {
  /// Aliases of one capability are listed apart, and any of them will do.
  void add(bool isMetNow, const char* wording) {
    isMet |= isMetNow;
    if (text == nullptr) text = wording;
  }

  /// Such as "the feature shaderInt64". Null if Vulkan does not have it at all.
  const char* text = nullptr;
  bool isMet = false;
  /// The registry has capabilities whose numbers are not known, and this may be one.
  bool isGrammarOlder = false;
};

Need needOf(rules::Context& c, spirv::Capability capability);
Need needOf(rules::Context& c, std::string_view extension);

}  // namespace strata::shaders
