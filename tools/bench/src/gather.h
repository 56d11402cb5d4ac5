#pragma once

#include "gpu.h"

namespace strata::bench {

/// Makes a compute shader that does little but read a storage buffer, and gives what records so many dispatches of it.
std::function<void(VkCommandBuffer, uint32_t)> prepareGather(Gpu& gpu);

}  // namespace strata::bench
