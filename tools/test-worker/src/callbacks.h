#pragma once

namespace strata {

/// Where the debug callbacks append a line of JSON for each message.
void logMessagesTo(int file);

}  // namespace strata
