#include "strata/support/readable_text.h"

#include <array>
#include <string_view>

#include "platform/memory.h"

namespace strata {

std::string readableText(const char* text) {
  std::string whole;
  for (std::array<char, 256> piece{}; text != nullptr; text += piece.size()) {
    const std::string_view read(piece.data(), platform::copyReadable(piece.data(), text, piece.size()));
    const std::string_view beforeEnd = read.substr(0, read.find('\0'));
    whole += beforeEnd;
    if (beforeEnd.size() < piece.size()) break;
  }
  return whole;
}

}  // namespace strata
