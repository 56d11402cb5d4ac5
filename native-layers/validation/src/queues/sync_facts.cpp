// The functions that rules/queues declares about events, semaphores and fences.
#include "lifecycle/life.h"
#include "queues/completion.h"
#include "queues/events.h"
#include "queues/synchronizer.h"
#include "rules/queues/events.h"
#include "rules/queues/presentation.h"
#include "rules/queues/semaphores.h"

namespace strata::rules {
namespace {

using queues::Progress;
using queues::Semaphore;

/// Under Progress's mutex. The rule is in doubt about one that is not followed.
template <typename Result, typename Ask>
Result askSemaphore(Context& c, VkSemaphore handle, Ask ask) {
  return queues::withProgress(c.call, [&](Progress& progress) -> Result {
    Semaphore* semaphore = queues::findSemaphore(c.call, handle);
    if (semaphore == nullptr || semaphore->isExternal || progress.missesPayloads) return c.doubt<Result>();
    progress.refresh(*semaphore);
    return ask(*semaphore);
  });
}

const lifecycle::EventCommand* findWaitJustBefore(Context& c, VkEvent event) {
  const auto& life = c.call.commandBuffer().state<lifecycle::Life>();
  if (!life.followsWait) return nullptr;
  for (auto command = life.events.rbegin(); command != life.events.rend(); ++command) {
    if (!command->isWait()) continue;
    if (command->event == event) return &*command;
    if (command->index == 0) break;
  }
  return nullptr;
}

/// `ask(type)` gives the types that go with one, or none if it cannot be exported.
template <typename Ask>
VkFlags commonExports(VkFlags handleTypes, Ask ask) {
  VkFlags common = ~VkFlags{0};
  for (VkFlags left = handleTypes; left != 0; left &= left - 1) common &= ask(left & ~(left - 1));
  return common;
}

}  // namespace

uint32_t pendingWaitOn(Context& c, VkEvent event) {
  return queues::withProgress(c.call, [&](Progress& progress) -> uint32_t {
    const auto* note = objects::findNote<queues::Event>(c.call, event);
    // Work that is held back by a semaphore or another event may well come after the reset.
    if (note == nullptr || !progress.isPending(note->waiter) || progress.mayAnyBeBlocked()) return 0;
    if (note->signal == queues::Event::Signal::kNone && !progress.isPending(note->resetter)) return 0;
    return note->waiterIsForm2 ? 2 : 1;
  });
}

uint32_t waitJustBefore(Context& c, VkEvent event) {
  const lifecycle::EventCommand* wait = findWaitJustBefore(c, event);
  if (wait == nullptr) return 0;
  return wait->kind == lifecycle::EventCommand::Kind::kWait2 ? 2 : 1;
}

uint64_t stagesAfterWait(Context& c, VkEvent event) {
  const lifecycle::EventCommand* wait = findWaitJustBefore(c, event);
  return wait != nullptr ? wait->dstStages : c.doubt<uint64_t>();
}

uint64_t reachedValue(Context& c, VkSemaphore semaphore) {
  return askSemaphore<uint64_t>(c, semaphore, [](const Semaphore& timeline) { return timeline.reached; });
}

uint64_t nextSignalValue(Context& c, VkSemaphore semaphore) {
  return askSemaphore<uint64_t>(c, semaphore, [](const Semaphore& timeline) {
    return timeline.signals.empty() ? 0 : timeline.signals.front().value;
  });
}

bool isValueTooFar(Context& c, VkSemaphore semaphore, uint64_t value) {
  return askSemaphore<bool>(
      c, semaphore, [&](const Semaphore& timeline) { return queues::isTooFar(c.call.device(), timeline, value); });
}

bool willBeSignaled(Context& c, VkSemaphore semaphore) {
  return askSemaphore<bool>(c, semaphore,
                            [](const Semaphore& binary) { return binary.payload == Semaphore::Payload::kSignaled; });
}

bool isSemaphoreInUse(Context& c, VkSemaphore semaphore) {
  const objects::Object* object = objects::storeOf(c.call).find(semaphore);
  // Once a present has taken its signal, no program can learn more of it than that an image has come back.
  const bool wentToPresent =
      askSemaphore<bool>(c, semaphore, [](const Semaphore& binary) { return binary.waiterIsPresent; });
  return object != nullptr && !wentToPresent && lifecycle::findPendingUse(c.call.device(), *object);
}

bool needsReset(Context& c, VkFence fence) {
  return queues::withProgress(c.call, [&](const Progress& progress) {
    using Payload = queues::Fence::Payload;
    const auto* note = objects::findNote<queues::Fence>(c.call, fence);
    if (note == nullptr || note->isExternal || progress.missesPayloads) return false;
    return note->payload != Payload::kUnsignaled && note->payload != Payload::kUnknown;
  });
}

VkExternalFenceHandleTypeFlags fenceExportsWith(Context& c, uint32_t handleTypes) {
  const DispatchTable& next = c.call.instance().next;
  const auto query = c.apiVersion() >= VK_API_VERSION_1_1 ? next.vkGetPhysicalDeviceExternalFenceProperties
                                                          : next.vkGetPhysicalDeviceExternalFencePropertiesKHR;
  if (query == nullptr) return c.doubt<VkFlags>();
  return commonExports(handleTypes, [&](VkFlags type) {
    auto info = makeStruct<VkPhysicalDeviceExternalFenceInfo>();
    auto found = makeStruct<VkExternalFenceProperties>();
    info.handleType = static_cast<VkExternalFenceHandleTypeFlagBits>(type);
    query(c.call.device().physicalDevice, &info, &found);
    const bool exports = (found.externalFenceFeatures & VK_EXTERNAL_FENCE_FEATURE_EXPORTABLE_BIT) != 0;
    return exports ? found.compatibleHandleTypes | type : 0;
  });
}

VkExternalSemaphoreHandleTypeFlags semaphoreExportsWith(Context& c, uint32_t handleTypes, VkSemaphoreType type) {
  const DispatchTable& next = c.call.instance().next;
  const auto query = c.apiVersion() >= VK_API_VERSION_1_1 ? next.vkGetPhysicalDeviceExternalSemaphoreProperties
                                                          : next.vkGetPhysicalDeviceExternalSemaphorePropertiesKHR;
  if (query == nullptr) return c.doubt<VkFlags>();
  auto ofType = makeStruct<VkSemaphoreTypeCreateInfo>();
  ofType.semaphoreType = type;
  return commonExports(handleTypes, [&](VkFlags handleType) {
    auto info = makeStruct<VkPhysicalDeviceExternalSemaphoreInfo>();
    auto found = makeStruct<VkExternalSemaphoreProperties>();
    info.pNext = type == VK_SEMAPHORE_TYPE_TIMELINE ? &ofType : nullptr;
    info.handleType = static_cast<VkExternalSemaphoreHandleTypeFlagBits>(handleType);
    query(c.call.device().physicalDevice, &info, &found);
    const bool exports = (found.externalSemaphoreFeatures & VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT) != 0;
    return exports ? found.compatibleHandleTypes | handleType : 0;
  });
}

}  // namespace strata::rules
