#pragma once

#include <optional>

#include "passes/pass_summary.h"
#include "strata/modules/objects/tracked.h"

namespace strata::passes {

/// Null if it is not known.
inline const PassSummary* findSummary(const CallContext& call, VkRenderPass renderPass) {
  return objects::findNote<PassSummary>(call, renderPass);
}

/// A note of a framebuffer.
struct FramebufferSummary {
  /// That of the pass that it was made for.
  Signature signature;
  /// The serial number of the last pass that was begun with it without an error, or 0.
  std::atomic<uint64_t> suitedPass = 0;
};

/// Null if it is not known.
inline const Signature* findSignature(const CallContext& call, VkFramebuffer framebuffer) {
  const auto* summary = objects::findNote<FramebufferSummary>(call, framebuffer);
  return summary != nullptr ? &summary->signature : nullptr;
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
