#pragma once

#include <cstdint>

namespace strata::demo {

/// Rows of RGBA bytes, from the top, without padding.
struct Picture {
  const uint8_t* pixels;
  uint32_t width;
  uint32_t height;
};

/// The 64-bit FNV-1a hash of the red, green and blue bytes, which are what a PPM file holds.
uint64_t checksum(const Picture& picture);

void writePpm(const Picture& picture, const char* path);

}  // namespace strata::demo
