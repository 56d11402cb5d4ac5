#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace strata {

std::string_view trim(std::string_view text);
std::string toLower(std::string_view text);
/// The trimmed pieces between any of the separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);
std::string join(std::span<const std::string_view> pieces, std::string_view separator);

/// A user's text in double quotes, with control characters escaped so that it cannot drive a terminal.
std::string quote(std::string_view text);

/// Whether the text fits a pattern in which `*` is any run of characters and `?` any one, ignoring case.
bool matchesPattern(std::string_view pattern, std::string_view text);

/// UTF-8 with line feeds, from UTF-8 or UTF-16 with or without a byte-order mark and with any line ending.
std::string decodeText(std::string_view bytes);

/// Edits between two words, ignoring case; swapping two neighbours is one edit.
size_t editDistance(std::string_view first, std::string_view second);
/// Empty if there are no candidates.
std::string_view nearest(std::string_view word, std::span<const std::string_view> candidates);

}  // namespace strata
