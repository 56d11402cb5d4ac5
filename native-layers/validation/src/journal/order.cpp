#include "journal/order.h"

#include <algorithm>

#include "vk/chain.h"

namespace strata::journal {
namespace {

/// A note of a timeline semaphore, which the order's mutex guards.
struct HighestSignal {
  uint64_t value = 0;
};

const VkSemaphoreTypeCreateInfo* timelineOf(const objects::Tracked<VkSemaphore>* semaphore) {
  const auto* type = semaphore != nullptr ? findInChain<VkSemaphoreTypeCreateInfo>(semaphore->info.pNext) : nullptr;
  return type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE ? type : nullptr;
}

}  // namespace

void Order::wait(const CallContext& call, VkSemaphore semaphore, uint64_t value) {
  auto* object = objects::findTracked(objects::storeOf(call), semaphore);
  const VkSemaphoreTypeCreateInfo* timeline = timelineOf(object);
  if (timeline == nullptr || value <= timeline->initialValue) return;
  const std::lock_guard guard(mutex_);
  if (value <= object->notes.edit<HighestSignal>().value) return;
  std::erase_if(unanswered_, [&](const Wait& other) {
    if (other.semaphore.get() == object) value = std::max(value, other.value);
    return other.semaphore.get() == object || other.semaphore.wasDestroyed();
  });
  unanswered_.push_back({objects::Ref<VkSemaphore>(object), value});
  isKnown_.store(false, std::memory_order_relaxed);
}

void Order::signal(const CallContext& call, VkSemaphore semaphore, uint64_t value) {
  auto* object = objects::findTracked(objects::storeOf(call), semaphore);
  if (timelineOf(object) == nullptr) return;
  const std::lock_guard guard(mutex_);
  uint64_t& highest = object->notes.edit<HighestSignal>().value;
  highest = std::max(highest, value);
  std::erase_if(unanswered_, [&](const Wait& wait) {
    return wait.semaphore.wasDestroyed() || (wait.semaphore.get() == object && wait.value <= value);
  });
  isKnown_.store(unanswered_.empty(), std::memory_order_relaxed);
}

}  // namespace strata::journal
