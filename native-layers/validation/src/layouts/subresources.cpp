#include "layouts/subresources.h"

namespace strata::layouts {

Subresources shownBy(const CallContext& call, VkImageView view) {
  const auto* tracked = objects::findSure(call, view);
  auto* image = tracked != nullptr ? objects::findSure(call, tracked->info.image) : nullptr;
  if (image == nullptr) return {};
  VkImageSubresourceRange range = tracked->info.subresourceRange;
  if (image->info.imageType == VK_IMAGE_TYPE_3D) range.baseArrayLayer = 0;
  return {tracked->info.image, resolve(image->info, range.aspectMask, range), objects::Ref<VkImage>(image)};
}

void expectLayout(Entry& entry, const Subresources& what, VkImageLayout layout, const char* id) {
  journal::Page* page = layout != VK_IMAGE_LAYOUT_UNDEFINED ? entry.pageOf(what.image, kImages) : nullptr;
  if (page == nullptr) return;
  forEachSpan(*page, what.range, [&](journal::Span span) { entry.expect(*page, span, layout, id); });
}

void setLayout(Entry& entry, const Subresources& what, VkImageLayout layout) {
  if (objects::Object* image = what.record.get()) objects::keepRecent(entry.call, objects::Kind::VkImage, image);
  journal::Page* page = entry.pageOf(what.image, kImages);
  if (page == nullptr) return;
  forEachSpan(*page, what.range, [&](journal::Span span) { entry.set(*page, span, layout); });
}

void expectView(CallContext& call, VkImageView view, VkImageLayout layout, const char* id) {
  Entry entry(call, call.commandBuffer().state<journal::Journal>(), false);
  expectLayout(entry, shownBy(call, view), layout, id);
}

}  // namespace strata::layouts
