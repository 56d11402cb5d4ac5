// How a view in a descriptor relates to the attachments of the present subpass. What is not known raises no objection.
#pragma once

#include <optional>

#include "strata/dispatch/call_context.h"

namespace strata::descriptors {

struct Overlap {
  bool isAny = false;
  /// With one that the bound pipeline certainly writes.
  bool isWritten = false;
};

/// With the colour and depth attachments.
Overlap overlapOf(const CallContext& call, VkImageView view);

bool hasInput(const CallContext& call, std::optional<uint32_t> index);
/// Whether there is such an input attachment, and the view has its format and shows some of it.
bool showsInput(const CallContext& call, VkImageView view, std::optional<uint32_t> index);

}  // namespace strata::descriptors
