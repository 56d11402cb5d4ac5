#pragma once

#include <cstddef>

namespace strata::platform {

/// Copies up to `size` bytes from memory that may be unmapped, and returns how many were readable. Slow.
size_t copyReadable(void* destination, const void* source, size_t size);

}  // namespace strata::platform
