#pragma once

#include "strata/modules/messages/message.h"

namespace strata::messages {

/// The message as the log and the callbacks show it, without a final line feed.
std::string formatMessage(const Message& message, bool isLastShown);

/// Writes a finding record that stands for `count` occurrences.
void captureMessage(const Message& message, uint64_t count, uint64_t frame);

}  // namespace strata::messages
