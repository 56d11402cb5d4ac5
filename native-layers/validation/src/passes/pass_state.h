#pragma once

#include <optional>

#include "passes/pass_summary.h"
#include "strata/modules/objects/tracked.h"

namespace strata::passes {

/// Null if it is not known.
inline const PassSummary* findSummary(const CallContext& call, VkRenderPass renderPass) {
  return objects::findNote<PassSummary>(call, renderPass);
}

/// That of the pass that the framebuffer was made for, or null.
inline const Signature* findSignature(const CallContext& call, VkFramebuffer framebuffer) {
  return objects::findNote<Signature>(call, framebuffer);
}

/// The pass instance that a command buffer began or inherited last. Its Recording says whether that is still open.
struct PassInstance {
  enum class Kind : uint8_t { kUnknown, kRenderPass, kDynamic };

  Kind kind = Kind::kUnknown;
  bool isInherited = false;
  VkRenderPass renderPass = VK_NULL_HANDLE;
  uint32_t subpass = 0;
  /// Takes the place of the subpass in dynamic rendering.
  SubpassSummary dynamic{};
  /// Empty, and 0, where they are not known.
  std::optional<VkRect2D> area{};
  uint32_t layers = 0;
};

}  // namespace strata::passes
