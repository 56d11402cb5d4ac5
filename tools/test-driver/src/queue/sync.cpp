#include "queue/sync.h"

#include <algorithm>

namespace strata::driver {

SemaphorePoint SemaphorePoint::toWaitFor(VkSemaphore semaphore, uint64_t value) {
  auto* found = find<Semaphore>(semaphore);
  if (found == nullptr || found->timeline) return {semaphore, value};
  // A wait with no signal before it is invalid. It is let through, so that a test of that mistake can clean up.
  if (found->waitsSubmitted < found->signalsSubmitted) ++found->waitsSubmitted;
  return {semaphore, found->waitsSubmitted};
}

SemaphorePoint SemaphorePoint::toSignal(VkSemaphore semaphore, uint64_t value) {
  auto* found = find<Semaphore>(semaphore);
  return {semaphore, found == nullptr || found->timeline ? value : ++found->signalsSubmitted};
}

bool SemaphorePoint::isReached() const {
  const auto* found = find<Semaphore>(semaphore);
  return found == nullptr || found->value >= value;
}

void SemaphorePoint::signal() const {
  if (auto* found = find<Semaphore>(semaphore)) found->value = std::max(found->value, value);
}

void signalFence(VkFence fence) {
  if (auto* found = find<Fence>(fence)) found->signaled = true;
}

}  // namespace strata::driver
