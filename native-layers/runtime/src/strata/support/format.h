#pragma once

#include <fmt/core.h>

#include <string>

namespace strata {

std::string formatArguments(fmt::string_view pattern, fmt::format_args arguments);

/// `fmt::format`, without a shared library to load or fmt's implementation to compile in every file.
template <typename... Values>
std::string formatText(fmt::format_string<Values...> pattern, Values&&... values) {
  return formatArguments(pattern, fmt::make_format_args(values...));
}

}  // namespace strata
