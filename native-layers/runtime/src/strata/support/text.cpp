#include "strata/support/text.h"

#include <algorithm>
#include <cstdint>

namespace strata {
namespace {

void appendUtf8(std::string& text, uint32_t point) {
  const int trailing = (point >= 0x80 ? 1 : 0) + (point >= 0x800 ? 1 : 0) + (point >= 0x10000 ? 1 : 0);
  const uint32_t lead = trailing == 0 ? 0 : 0xff80U >> trailing;
  text += static_cast<char>(lead | point >> (6 * trailing));
  for (int index = trailing - 1; index >= 0; --index) text += static_cast<char>(0x80 | (point >> (6 * index) & 0x3f));
}

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
  const auto unitAt = [&](size_t offset) {
    return static_cast<uint32_t>(static_cast<uint8_t>(bytes[offset + (bigEndian ? 0 : 1)]) << 8 |
                                 static_cast<uint8_t>(bytes[offset + (bigEndian ? 1 : 0)]));
  };
  std::string text;
  for (size_t offset = 0; offset + 1 < bytes.size(); offset += 2) {
    uint32_t point = unitAt(offset);
    if ((point & 0xfc00) == 0xd800 && offset + 3 < bytes.size()) {
      offset += 2;
      point = 0x10000 + ((point & 0x3ff) << 10 | (unitAt(offset) & 0x3ff));
    }
    appendUtf8(text, point);
  }
  return text;
}

std::string toUtf8(std::string_view bytes) {
  if (bytes.size() < 2) return std::string(bytes);
  if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) return fromUtf16(bytes, false);
  if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) return fromUtf16(bytes, true);
  return std::string(bytes);
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  while (!text.empty()) {
    if (kBlanks.find(text.front()) != std::string_view::npos) {
      text.remove_prefix(1);
    } else if (kBlanks.find(text.back()) != std::string_view::npos) {
      text.remove_suffix(1);
    } else if (text.starts_with(kNoBreakSpace)) {
      text.remove_prefix(kNoBreakSpace.size());
    } else if (text.ends_with(kNoBreakSpace)) {
      text.remove_suffix(kNoBreakSpace.size());
    } else {
      break;
    }
  }
  return text;
}

// The C library's case functions follow the program's locale, in which "I" may not become "i".
std::string toLower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  while (true) {
    const size_t end = text.find_first_of(separators);
    pieces.push_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::string join(std::span<const std::string_view> pieces, std::string_view separator) {
  std::string text;
  for (const std::string_view& piece : pieces) {
    if (&piece != pieces.data()) text += separator;
    text += piece;
  }
  return text;
}

std::string quote(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string quoted = "\"";
  for (size_t index = 0; index < text.size(); ++index) {
    auto byte = static_cast<uint8_t>(text[index]);
    // U+0080 to U+009F are control characters too.
    const bool wide = byte == 0xc2 && index + 1 < text.size() && (text[index + 1] & 0xe0) == 0x80;
    if (wide) byte = static_cast<uint8_t>(text[++index]);
    if (wide || byte < 0x20 || byte == 0x7f) {
      quoted += {'\\', 'x', kDigits[byte >> 4], kDigits[byte & 0xf]};
    } else {
      if (byte == '"') quoted += '\\';
      quoted += static_cast<char>(byte);
    }
  }
  return quoted + '"';
}

bool matchesPattern(std::string_view pattern, std::string_view text) {
  const std::string wanted = toLower(pattern);
  const std::string given = toLower(text);
  // On a mismatch, the last star takes one more character.
  size_t afterStar = std::string::npos;
  size_t starEnd = 0;
  size_t next = 0;
  for (size_t index = 0; index < given.size();) {
    if (next < wanted.size() && wanted[next] == '*') {
      afterStar = ++next;
      starEnd = index;
    } else if (next < wanted.size() && (wanted[next] == '?' || wanted[next] == given[index])) {
      ++next;
      ++index;
    } else if (afterStar != std::string::npos) {
      next = afterStar;
      index = ++starEnd;
    } else {
      return false;
    }
  }
  return wanted.find_first_not_of('*', next) == std::string::npos;
}

std::string decodeText(std::string_view bytes) {
  const std::string utf8 = toUtf8(bytes);
  std::string text;
  for (size_t index = utf8.starts_with("\xef\xbb\xbf") ? 3 : 0; index < utf8.size(); ++index) {
    if (utf8[index] == '\r' && utf8[index + 1] == '\n') continue;
    text += utf8[index] == '\r' ? '\n' : utf8[index];
  }
  return text;
}

size_t editDistance(std::string_view first, std::string_view second) {
  constexpr size_t kLongestWord = 128;
  const std::string rows = toLower(first.substr(0, kLongestWord));
  const std::string columns = toLower(second.substr(0, kLongestWord));
  std::vector<size_t> table((rows.size() + 1) * (columns.size() + 1));
  const auto at = [&](size_t row, size_t column) -> size_t& { return table[row * (columns.size() + 1) + column]; };
  for (size_t row = 0; row <= rows.size(); ++row) {
    for (size_t column = 0; column <= columns.size(); ++column) {
      size_t& best = at(row, column) = row + column;
      if (row == 0 || column == 0) continue;
      const size_t replaced = at(row - 1, column - 1) + (rows[row - 1] == columns[column - 1] ? 0 : 1);
      best = std::min({replaced, at(row - 1, column) + 1, at(row, column - 1) + 1});
      if (row > 1 && column > 1 && rows[row - 1] == columns[column - 2] && rows[row - 2] == columns[column - 1]) {
        best = std::min(best, at(row - 2, column - 2) + 1);
      }
    }
  }
  return table.back();
}

std::string_view nearest(std::string_view word, std::span<const std::string_view> candidates) {
  const auto best = std::min_element(candidates.begin(), candidates.end(), [&](auto left, auto right) {
    return editDistance(word, left) < editDistance(word, right);
  });
  return best != candidates.end() ? *best : "";
}

}  // namespace strata
