#pragma once

#include "strata/modules/messages/message.h"

namespace strata::messages {

/// The message as the log and the callbacks show it, without a final line feed. The site is mostly empty.
std::string formatMessage(const Message& message, std::string_view site, bool isLastShown);

/// Writes a finding record that stands for `count` occurrences.
void captureMessage(const Message& message, std::string_view site, uint64_t count, uint64_t frame);

}  // namespace strata::messages
