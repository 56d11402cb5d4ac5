#pragma once

#include <cstddef>
#include <string_view>

namespace strata::messages {

/// Whether the remote host has muted the ID. It looks only at the patterns after the first `seen`, and updates that.
bool isMutedByHost(std::string_view id, size_t& seen);

}  // namespace strata::messages
