#pragma once

#include <string_view>

#include "strata/dispatch/call_context.h"

namespace strata::report {

/// For a rule in C++ that the extension `relaxer`, of a later release, can change. False, with a note, if the program
/// has turned that on, or uses a version or an extension that the registry lacks.
bool mayJudge(CallContext& call, std::string_view id, std::string_view relaxer);

}  // namespace strata::report
