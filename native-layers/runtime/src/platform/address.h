#pragma once

#include <cstdint>

namespace strata::platform {

/// The bits of a pointer that the processor takes for its address. On aarch64 the top byte is a tag.
#ifdef __aarch64__
inline constexpr uint64_t kAddressBits = ~uint64_t{0} >> 8;
#else
inline constexpr uint64_t kAddressBits = ~uint64_t{0};
#endif

}  // namespace strata::platform
