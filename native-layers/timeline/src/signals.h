#pragma once

#include "capture/semaphore_edge.h"
#include "hooks.h"

/// Which submission signals each fence and semaphore. `value` is ignored for a binary semaphore.
namespace strata::signals {

/// `submission` is 0 for the host.
records::SemaphoreEdge signal(Device& device, VkSemaphore semaphore, uint64_t value, uint64_t submission);
/// It uses up the signal of a binary semaphore.
records::SemaphoreEdge wait(Device& device, VkSemaphore semaphore, uint64_t value);

/// 0 stands for none.
void setSignaller(Device& device, VkFence fence, uint64_t submission);
uint64_t signallerOf(Device& device, VkFence fence);

}  // namespace strata::signals
