#pragma once

#include "layouts/subresources.h"

namespace strata::layouts {

struct AttachmentLayout {
  bool operator==(const AttachmentLayout&) const = default;

  VkImageLayout main;
  VkImageLayout stencil;
};

/// A note of a render pass: the layouts that its attachments go through.
struct PassLayouts {
  struct Attachment {
    AttachmentLayout initial;
    AttachmentLayout final;
  };

  struct Use {
    uint32_t attachment;
    /// Unknown if the subpass gives the attachment two layouts.
    AttachmentLayout layout;
  };

  struct Subpass {
    /// One for each attachment that it uses.
    std::vector<Use> uses;
    std::vector<uint32_t> colors;
    uint32_t depthStencil = VK_ATTACHMENT_UNUSED;
  };

  std::vector<Attachment> attachments;
  std::vector<Subpass> subpasses;
  /// Those of all subpasses.
  uint32_t views = 0;
};

/// The info has no errors.
PassLayouts layoutsOf(const VkRenderPassCreateInfo& info);
PassLayouts layoutsOf(const VkRenderPassCreateInfo2& info);

/// State of a command buffer: the render pass that it has begun, until that ends.
struct OpenPass {
  /// Null if there is none, or if it is not known.
  const PassLayouts* layouts() const {
    const objects::Object* object = renderPass.get();
    return object != nullptr ? object->notes.find<PassLayouts>() : nullptr;
  }

  const PassLayouts::Subpass* current() const {
    const PassLayouts* pass = layouts();
    return pass != nullptr && subpass < pass->subpasses.size() ? &pass->subpasses[subpass] : nullptr;
  }

  void close() {
    renderPass = {};
    subpass = 0;
    attachments.clear();
  }

  objects::Ref<VkRenderPass> renderPass;
  uint32_t subpass = 0;
  uint32_t layers = 0;
  /// With all of their images' aspects, as a framebuffer ignores those of a view.
  std::vector<Subresources> attachments;
};

}  // namespace strata::layouts
