#pragma once

#include <cstdint>

namespace strata::demo {

struct Options {
  uint32_t frames = 60;
  const char* imagePath = nullptr;
  bool isSloppy = false;
  bool help = false;
};

extern const char* const kUsage;

/// Throws `std::invalid_argument`, with a message for the user.
Options parseOptions(int count, char** arguments);

}  // namespace strata::demo
