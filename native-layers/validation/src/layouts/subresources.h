#pragma once

#include "journal/entry.h"
#include "layouts/expect.h"
#include "layouts/image_parts.h"

namespace strata::layouts {

using journal::Entry;

inline constexpr auto kUnknownLayout = static_cast<VkImageLayout>(journal::kUnknown);

struct Subresources {
  VkImage image = VK_NULL_HANDLE;
  VkImageSubresourceRange range{};
  /// The image, where it is at hand.
  objects::Ref<VkImage> record;
};

/// With a null image if the view is not known. A view of some slices of a 3D image stands for their whole level.
Subresources shownBy(const CallContext& call, VkImageView view);

void expectLayout(Entry& entry, const Subresources& what, VkImageLayout layout, const char* id);
void setLayout(Entry& entry, const Subresources& what, VkImageLayout layout);

inline void noteTransition(const CallContext& call) { ++call.commandBuffer().state<Transitions>().count; }

}  // namespace strata::layouts
