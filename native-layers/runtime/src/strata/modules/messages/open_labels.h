#pragma once

#include <span>

#include "modules/messages.h"

namespace strata::messages {

/// State of a command buffer: the labels that are open in it, brought up to date only when a message asks.
struct RecordedLabels {
  labels::LabelStack open;
  uint32_t position = 0;
};

/// Those of the call's command buffer or queue, outermost first. The views last until a label opens or closes.
std::vector<std::string_view> openLabels(const CallContext& call);

/// Whether `muted_labels` names any of them.
bool anyIsMuted(const Settings& given, std::span<const std::string_view> labels);

}  // namespace strata::messages
