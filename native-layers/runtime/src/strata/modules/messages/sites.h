#pragma once

#include <functional>

#include "strata/modules/messages/message.h"  // IWYU pragma: export

namespace strata::messages {

/// As `report`, for an ID under which a program can have many separate faults. `site` names one of them, such as a
/// place in a shader. Each site has its own limit on repeats, and its own entry in the summary.
bool reportAt(std::string_view site, CallContext& call, const Occurrence& occurrence,
              std::function<void(Message&)> describe);

}  // namespace strata::messages
