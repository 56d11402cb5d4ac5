#pragma once

#include <cstddef>

// Weak, since a sanitizer's runtime is there only when the testkit preloads it.
extern "C" __attribute__((weak, visibility("default"))) size_t __sanitizer_get_current_allocated_bytes();

namespace strata {

inline bool isSanitized() { return __sanitizer_get_current_allocated_bytes != nullptr; }

}  // namespace strata
