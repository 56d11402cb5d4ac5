#pragma once

#include <array>

#include "passes/pass_summary.h"
#include "strata/modules/objects/tracked.h"

namespace strata::pipelines {

/// The attachments of a subpass or of dynamic rendering: those that a pipeline is made for, or that are drawn to.
struct Targets {
  static constexpr uint32_t kMaxColors = 16;
  enum class Kind : uint8_t { kUnknown, kRenderPass, kDynamic };

  bool usesColor() const;
  bool usesDepthStencil() const { return depthFormat != VK_FORMAT_UNDEFINED || stencilFormat != VK_FORMAT_UNDEFINED; }
  /// It becomes unknown if there are too many.
  void addColor(VkFormat format);

  Kind kind = Kind::kUnknown;
  uint32_t viewMask = 0;
  uint32_t colorCount = 0;
  /// VK_FORMAT_UNDEFINED where there is no attachment.
  std::array<VkFormat, kMaxColors> colorFormats{};
  VkFormat depthFormat = VK_FORMAT_UNDEFINED;
  VkFormat stencilFormat = VK_FORMAT_UNDEFINED;
  /// Those of all attachments; 0 if there is none, or if they are not known.
  VkSampleCountFlags samples = 0;
  VkImageLayout depthLayout = VK_IMAGE_LAYOUT_UNDEFINED;
  VkImageLayout stencilLayout = VK_IMAGE_LAYOUT_UNDEFINED;

  // Of a render pass object.
  passes::Signature signature;
  uint64_t passSerial = 0;
  uint32_t subpass = 0;
  uint32_t inputCount = 0;
  /// By input attachment index: those that are VK_ATTACHMENT_UNUSED, and those whose aspect mask leaves out one.
  uint64_t unusedInputs = 0;
  uint64_t inputsWithoutDepth = 0;
  uint64_t inputsWithoutStencil = 0;
  /// Places in the framebuffer.
  std::array<uint32_t, kMaxColors> colorAttachments{};
};

inline constexpr Targets kUnknownTargets;

/// Works out those of each subpass of a new pass.
void noteTargets(objects::Tracked<VkRenderPass>& pass, const passes::PassSummary& summary);

/// Unknown if the pass is, or if it has no such subpass.
const Targets& targetsOf(const CallContext& call, VkRenderPass renderPass, uint32_t subpass);

/// For VkPipelineRenderingCreateInfo and VkCommandBufferInheritanceRenderingInfo.
template <typename Info>
Targets targetsOfFormats(const Info& info) {
  Targets targets{.kind = Targets::Kind::kDynamic,
                  .viewMask = info.viewMask,
                  .depthFormat = info.depthAttachmentFormat,
                  .stencilFormat = info.stencilAttachmentFormat};
  for (uint32_t index = 0; info.pColorAttachmentFormats != nullptr && index < info.colorAttachmentCount; ++index) {
    targets.addColor(info.pColorAttachmentFormats[index]);
  }
  return targets;
}

}  // namespace strata::pipelines
