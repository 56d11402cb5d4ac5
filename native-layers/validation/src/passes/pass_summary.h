#pragma once

#include <vector>

#include "vk/vulkan.h"

namespace strata::passes {

/// Hashes of what compatible passes have in common. A collision can only hide an error.
struct Signature {
  uint64_t subpasses = 0;
  uint64_t viewMasks = 0;
  uint64_t dependencies = 0;
};

struct AttachmentSummary {
  VkAttachmentDescription description{};
  VkImageUsageFlags roles = 0;
  bool isDepthResolve = false;
  uint32_t views = 0;
  /// Without repeats.
  std::vector<VkImageLayout> layouts;
  std::vector<VkImageLayout> stencilLayouts;
};

struct SubpassSummary {
  uint32_t viewMask = 0;
  uint32_t colorCount = 0;
  VkFormat depthStencilFormat = VK_FORMAT_UNDEFINED;
};

/// A render pass in one form, with what later calls ask about it worked out once.
struct PassSummary {
  std::vector<AttachmentSummary> attachments;
  std::vector<SubpassSummary> subpasses;
  uint32_t clearValuesNeeded = 0;
  bool isMultiview = false;
  Signature signature;
  /// No other pass of the process has it.
  uint64_t serial = 0;
};

/// The info may break any explicit rule.
PassSummary summarize(const VkRenderPassCreateInfo& info);
PassSummary summarize(const VkRenderPassCreateInfo2& info);

}  // namespace strata::passes
