#pragma once

#include <cstdint>

namespace strata {

/// Of VK_KHR_internally_synchronized_queues. By number, since it must also hold for a program newer than the registry.
inline constexpr uint32_t kInternallySynchronizedQueue = 0x4;

}  // namespace strata
