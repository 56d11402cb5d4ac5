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

/// Whether the view has the format of that input attachment and shows some of it. rules/draws reports a missing one.
bool showsInput(const CallContext& call, VkImageView view, std::optional<uint32_t> index);

}  // namespace strata::descriptors
