// What is worked out once about pipelines, passes and descriptor sets. Each is a note on its object.
#pragma once

#include <memory>

#include "steps.h"
#include "strata/modules/objects/spin_lock.h"

namespace strata::practice {

/// The state that decides a draw's `DepthRole` and how its indices are read, as bits.
enum DrawState : uint64_t {
  /// A bit for each colour attachment whose write mask is not empty, and one for each whose writes are enabled.
  kWriteMasks = 0xffff,
  kWriteEnables = 0xffff'0000,
  kDepthTest = 1ULL << 32,
  kPassesEqualDepth = 1ULL << 33,
  kPrimitiveRestart = 1ULL << 34,
};
inline constexpr uint32_t kMostColorAttachments = 16;

constexpr bool passesEqualDepth(VkCompareOp op) {
  return op == VK_COMPARE_OP_EQUAL || op == VK_COMPARE_OP_LESS_OR_EQUAL || op == VK_COMPARE_OP_GREATER_OR_EQUAL;
}

struct PipelineFacts {
  uint64_t state = 0;
  /// The bits of `state` that commands set.
  uint64_t dynamic = 0;
  /// A bit for each set of its layout.
  uint32_t sets = UINT32_MAX;
};

struct Attachment {
  /// Colour or depth, then stencil.
  struct Aspect {
    /// Of one pixel, with all its samples. 0 if the attachment lacks the aspect.
    uint32_t bytes = 0;
    VkAttachmentLoadOp load = VK_ATTACHMENT_LOAD_OP_DONT_CARE;
    VkAttachmentStoreOp store = VK_ATTACHMENT_STORE_OP_DONT_CARE;
  };

  /// With no operations yet.
  static Attachment of(VkFormat format, VkSampleCountFlagBits samples);

  uint32_t bytesWith(VkAttachmentLoadOp op) const {
    return (main.load == op ? main.bytes : 0) + (stencil.load == op ? stencil.bytes : 0);
  }
  uint32_t bytesWith(VkAttachmentStoreOp op) const {
    return (main.store == op ? main.bytes : 0) + (stencil.store == op ? stencil.bytes : 0);
  }

  Aspect main;
  Aspect stencil;
  /// Some subpass draws or resolves to it.
  bool isOnTile = false;
};

struct Subpass {
  std::vector<uint32_t> colors;
  uint32_t depthStencil = VK_ATTACHMENT_UNUSED;
};

/// Of a render pass, or of one use of dynamic rendering.
struct PassFacts {
  std::vector<Attachment> attachments;
  std::vector<Subpass> subpasses;
  bool hasColor = false;
  bool hasDepthStencil = false;
  uint32_t viewMask = 0;
  Dependency entry;
  Dependency exit;
};

/// As a pass of one subpass, with a view for each attachment. Both results keep their memory.
void describeRendering(const objects::Store& store, const VkRenderingInfo& info, PassFacts& facts,
                       std::vector<VkImageView>& views);

/// The bindings of a set layout that can hold images which shaders read, in order.
struct ImageBindings {
  struct Binding {
    uint32_t number;
    uint64_t firstSlot;
  };

  std::vector<Binding> bindings;
  uint64_t slotCount = 0;
};

/// Only sets with such bindings have this.
struct SetImages {
  /// A larger set is taken to hold every image.
  static constexpr uint64_t kMostSlots = 4096;

  void clear() {
    layout.reset();
    slots.clear();
    playedAt = 0;
  }

  std::shared_ptr<const ImageBindings> layout;
  /// A set can be updated while another thread submits it.
  objects::SpinLock lock;
  std::vector<Ref<VkImageView>> slots;
  /// The `ImageHistory` clock when its images were last marked as read.
  uint64_t playedAt = 0;
};

constexpr bool holdsImage(VkDescriptorType type) {
  return type == VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE || type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER ||
         type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
}

/// The images that a write, or one entry of an update template, puts in consecutive descriptors.
struct ImageWrite {
  VkImageView viewAt(uint32_t index) const;

  uint32_t binding;
  uint32_t element;
  uint32_t count;
  const void* first;
  size_t stride;
};

template <typename Visit>
void forEachImageWrite(const VkWriteDescriptorSet& write, Visit visit) {
  if (!holdsImage(write.descriptorType) || write.pImageInfo == nullptr) return;
  visit(ImageWrite{write.dstBinding, write.dstArrayElement, write.descriptorCount, write.pImageInfo,
                   sizeof(VkDescriptorImageInfo)});
}

template <typename Visit>
void forEachImageWrite(const CallContext& call, VkDescriptorUpdateTemplate handle, const void* data, Visit visit) {
  const auto* pattern = objects::findSure(objects::storeOf(call), handle);
  if (pattern == nullptr || data == nullptr) return;
  for (const auto& entry : items(pattern->info.pDescriptorUpdateEntries, pattern->info.descriptorUpdateEntryCount)) {
    if (!holdsImage(entry.descriptorType)) continue;
    visit(ImageWrite{entry.dstBinding, entry.dstArrayElement, entry.descriptorCount,
                     static_cast<const char*>(data) + entry.offset, entry.stride});
  }
}

Subresources subresourcesOf(const objects::Store& store, const objects::Tracked<VkImageView>* view);

}  // namespace strata::practice
