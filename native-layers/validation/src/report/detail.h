#pragma once

#include <string_view>

namespace strata::report {

/// For a function that a rule calls, when only it knows what is wrong: the text is appended to the rule's message,
/// which must end in ": ". Gives false, as the function's result.
bool explain(std::string_view detail);

}  // namespace strata::report
