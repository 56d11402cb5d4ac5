// How other parts of the layer say that a recorded command needs an image in a layout.
#pragma once

#include "strata/dispatch/call_context.h"

namespace strata::layouts {

/// The call's command needs all that the view shows to be in this layout. A mismatch is reported under `id`, which must
/// be a literal: at once if the recording shows it, or else when the command buffer is executed or submitted.
/// Nothing happens for a view or an image that is gone or not followed.
void expectView(CallContext& call, VkImageView view, VkImageLayout layout, const char* id);

/// Rises with each command that may change a layout, so that a caller can tell when to ask again.
struct Transitions {
  uint64_t count = 0;
};

inline uint64_t transitionCount(CommandBuffer& buffer) { return buffer.state<Transitions>().count; }

}  // namespace strata::layouts
