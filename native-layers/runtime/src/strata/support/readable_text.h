#pragma once

#include <string>

namespace strata {

/// As much of a program's string as can be read, for code that runs before validation has judged the pointer. Slow.
std::string readableText(const char* text);

}  // namespace strata
