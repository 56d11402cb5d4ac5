#pragma once

#include "dump/storage.h"
#include "track/recording.h"

namespace strata::recorder {

using Parameter = std::pair<std::string_view, records::CustomValue>;

/// Every value of a recorded command by its path, less the command buffer, `sType`s and empty chains.
std::span<const Parameter> describeParameters(Storage& storage, const Entry& entry);

}  // namespace strata::recorder
