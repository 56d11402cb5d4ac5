#include "image_history.h"

#include "facts.h"
#include "strata/support/format.h"
#include "vk/chain.h"

namespace strata::practice {
namespace {

using Use = ImageUse::Kind;
using Image = objects::Tracked<VkImage>;

struct LastUse {
  Use kind = Use::kOther;
  uint64_t clock = 0;
  VkRect2D area{};
};

/// A note on an image that has been stored or cleared: by layer, then level.
struct LastUses {
  std::vector<LastUse> all;
};

uint32_t layersOf(const VkImageCreateInfo& info) {
  return info.imageType == VK_IMAGE_TYPE_3D ? info.extent.depth : info.arrayLayers;
}

/// Another process, or the host, can read these unseen.
bool isFollowed(const VkImageCreateInfo& info) {
  constexpr uint64_t kMostSubresources = 65536;
#ifdef VK_EXT_host_image_copy
  if ((info.usage & VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT) != 0) return false;
#endif
  const auto* external = findInChain<VkExternalMemoryImageCreateInfo>(info.pNext);
  return uint64_t{layersOf(info)} * info.mipLevels <= kMostSubresources && info.tiling == VK_IMAGE_TILING_OPTIMAL &&
         (external == nullptr || external->handleTypes == 0) && (info.flags & VK_IMAGE_CREATE_ALIAS_BIT) == 0;
}

template <typename Visit>
void forEachSubresource(const Image& image, LastUses& uses, const Subresources& range, Visit visit) {
  const uint64_t levelEnd = std::min<uint64_t>(uint64_t{range.firstLevel} + range.levels, image.info.mipLevels);
  const uint64_t layerEnd = std::min<uint64_t>(uint64_t{range.firstLayer} + range.layers, layersOf(image.info));
  for (uint32_t layer = range.firstLayer; layer < layerEnd; ++layer) {
    for (uint32_t level = range.firstLevel; level < levelEnd; ++level) {
      visit(uses.all[size_t{layer} * image.info.mipLevels + level], layer, level);
    }
  }
}

VkRect2D wholeOf(const Image& image, uint32_t level) {
  const auto shrink = [&](uint32_t size) { return std::max(size >> std::min(level, 31U), 1U); };
  return {{}, {shrink(image.info.extent.width), shrink(image.info.extent.height)}};
}

bool covers(const VkRect2D& outer, const VkRect2D& inner) {
  return outer.offset.x <= inner.offset.x && outer.offset.y <= inner.offset.y &&
         int64_t{outer.offset.x} + outer.extent.width >= int64_t{inner.offset.x} + inner.extent.width &&
         int64_t{outer.offset.y} + outer.extent.height >= int64_t{inner.offset.y} + inner.extent.height;
}

void judge(const Image& image, const LastUse& last, Use now, uint32_t layer, uint32_t level, Findings& findings) {
  const Attachment pixel = Attachment::of(image.info.format, image.info.samples);
  const uint64_t bytes =
      uint64_t{pixel.main.bytes + pixel.stencil.bytes} * last.area.extent.width * last.area.extent.height;
  const auto add = [&](const rules::Advice& given, uint64_t cost, const char* what) {
    findings.push_back({&given, cost, VK_OBJECT_TYPE_IMAGE, image.handle(), "image",
                        [=] { return formatText("the pass {} (layer {}, level {})", what, layer, level); }});
  };
  const bool isOfSwapchain = image.pool != nullptr;
  if (last.kind == Use::kStore && now == Use::kLoadOpClear && !isOfSwapchain) {
    add(advice::kRedundantStore, bytes, "clears what an earlier pass stored, and nothing has read");
  } else if (last.kind == Use::kClearCommand && now == Use::kLoadOpClear) {
    add(advice::kRedundantClear, bytes, "clears what a command has just cleared");
  } else if (last.kind == Use::kClearCommand) {
    add(advice::kInefficientClear, bytes, "loads what a command has just cleared");
  }
}

}  // namespace

Subresources subresourcesOf(const objects::Store& store, const objects::Tracked<VkImageView>* view) {
  if (view == nullptr) return {};
  const VkImageSubresourceRange& range = view->info.subresourceRange;
  const bool hasEverySlice = view->info.viewType == VK_IMAGE_VIEW_TYPE_3D;
  return {Ref<VkImage>(objects::findSure(store, view->info.image)), range.baseMipLevel, range.levelCount,
          range.baseArrayLayer, hasEverySlice ? VK_REMAINING_ARRAY_LAYERS : range.layerCount};
}

void ImageHistory::forget(const Subresources& range) {
  const Image* image = range.image.get();
  auto* uses = image != nullptr ? image->notes.find<LastUses>() : nullptr;
  if (uses != nullptr) forEachSubresource(*image, *uses, range, [](LastUse& last, uint32_t, uint32_t) { last = {}; });
}

void ImageHistory::play(const ImageUse& use, Findings& findings) {
  Image* image = use.range.image.get();
  if (use.kind == Use::kOther || image == nullptr) {
    forget(use.range);
    return;
  }
  auto* uses = image->notes.find<LastUses>();
  if (uses == nullptr) {
    if (!isFollowed(image->info)) return;
    uses = &image->notes.edit<LastUses>();
    uses->all.resize(size_t{layersOf(image->info)} * image->info.mipLevels);
  }
  const bool writes = use.kind == Use::kStore || use.kind == Use::kClearCommand;
  if (writes) ++clock_;
  const uint64_t readAt = std::max(unknownUseAt_, image->pool != nullptr ? presentAt_ : 0);
  forEachSubresource(*image, *uses, use.range, [&](LastUse& last, uint32_t layer, uint32_t level) {
    const VkRect2D area = use.area.extent.width > 0 ? use.area : wholeOf(*image, level);
    // A pass over another part of an atlas does not replace what is there.
    if (!writes && last.clock > readAt && covers(area, last.area))
      judge(*image, last, use.kind, layer, level, findings);
    last = writes ? LastUse{use.kind, clock_, area} : LastUse{};
  });
}

void ImageHistory::play(const SetUse& use, const objects::Store& store) {
  const auto* set = use.set.get();
  auto* images = set != nullptr ? set->notes.find<SetImages>() : nullptr;
  if (images == nullptr || images->slots.empty()) {
    noteUnknownUse();
    return;
  }
  const std::lock_guard lock(images->lock);
  if (std::exchange(images->playedAt, clock_) == clock_) return;
  for (const Ref<VkImageView>& view : images->slots) forget(subresourcesOf(store, view.get()));
}

}  // namespace strata::practice
