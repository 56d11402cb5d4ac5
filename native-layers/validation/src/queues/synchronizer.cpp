#include "queues/synchronizer.h"

#include "lifecycle/usage.h"
#include "report/finding.h"
#include "report/scope.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/support/format.h"

namespace strata::queues {
namespace {

using Payload = Semaphore::Payload;

constexpr std::string_view kNoValue =
    "is a timeline semaphore, so pNext must have a VkTimelineSemaphoreSubmitInfo with a value for each semaphore";

}  // namespace

bool isTooFar(Device& device, const Semaphore& timeline, uint64_t value) {
  // No device may allow less.
  constexpr uint64_t kLeastLimit = INT32_MAX;
  // The true value is not known, but lies no higher than the first of these, and some value lies as high as the second.
  const uint64_t ceiling = std::max(timeline.reached, timeline.highestSignal);
  const uint64_t highest = std::max(ceiling, timeline.highestWait);
  const uint64_t distance = std::max(value > ceiling ? value - ceiling : 0, highest > value ? highest - value : 0);
  if (distance <= kLeastLimit) return false;
  using Limits = VkPhysicalDeviceTimelineSemaphoreProperties;
  const auto* limits =
      static_cast<const Limits*>(device.state<rules::DeviceFacts>().properties(kStructureType<Limits>));
  return limits != nullptr && distance > limits->maxTimelineSemaphoreValueDifference;
}

Synchronizer::Synchronizer(CallContext& call, const SyncIds& ids, uint32_t batch, Point point)
    : call_(call),
      ids_(ids),
      batch_(batch),
      point_(point),
      progress_(call.device().state<Progress>()),
      lock_(progress_.mutex) {}

const std::shared_ptr<Semaphore>* Synchronizer::use(VkSemaphore handle) {
  objects::Object* object = objects::findSure(call_, handle);
  const auto* note = object != nullptr ? object->notes.find<SemaphoreNote>() : nullptr;
  if (note == nullptr) return nullptr;
  // No program can learn when a present is over.
  if (&ids_ != &kPresentSync) object->notes.edit<lifecycle::Usage>().stamp(point_, VK_NULL_HANDLE);
  return &note->state;
}

bool Synchronizer::isFollowed(const std::shared_ptr<Semaphore>* shared) const {
  return shared != nullptr && !(*shared)->isExternal && !progress_.missesPayloads;
}

void Synchronizer::wait(const Operation& operation) {
  const std::shared_ptr<Semaphore>* shared = use(operation.handle);
  if (const uint64_t value = operation.value.value_or(0); value != 0 && (shared == nullptr || (*shared)->isTimeline)) {
    const bool isAssured = isFollowed(shared) && (*shared)->willReach(value);
    if (!isAssured) progress_.doubtOrder({point_, 0, shared != nullptr ? *shared : nullptr, value});
  }
  if (!isFollowed(shared)) return;
  Semaphore& semaphore = **shared;
  if (!semaphore.isTimeline) return waitBinary(semaphore, operation);
  if (!operation.value) return fail(operation.whyMissing, ids_.waitPath, operation, kNoValue);
  checkDifference(ids_.waitDifference, ids_.waitPath, semaphore, operation);
  semaphore.highestWait = std::max(semaphore.highestWait, *operation.value);
  semaphore.waiter = point_;
  semaphore.lastWait = *operation.value;
  if (*operation.value > semaphore.reached) progress_.addWait({point_, 0, *shared, *operation.value});
}

void Synchronizer::waitBinary(Semaphore& semaphore, const Operation& operation) {
  if (semaphore.payload == Payload::kUnsignaled) {
    if (progress_.isPending(semaphore.waiter) && laneOf(semaphore.waiter) != laneOf(point_)) {
      fail(ids_.otherWaiter, ids_.waitPath, operation, "has had one signal, and another queue is waiting for that");
    } else {
      // Later releases have only the second.
      const char* id = report::specSentence(ids_.noSignal).empty() ? ids_.blockedSignal : ids_.noSignal;
      fail(id, ids_.waitPath, operation, "is unsignaled, and nothing has been submitted that will signal it");
    }
  } else if (semaphore.payload == Payload::kSignaled) {
    if (!semaphore.isAcquired && progress_.isBlocked(semaphore.signaler)) {
      fail(ids_.blockedSignal, ids_.waitPath, operation,
           "is signaled by a batch that comes after a wait for a timeline value, for which no signal has been "
           "submitted");
    }
    if (semaphore.signaler != 0) progress_.addWait({point_, semaphore.signaler, nullptr, 0});
  }
  semaphore.payload = Payload::kUnsignaled;
  semaphore.waiter = point_;
  semaphore.waiterIsPresent = &ids_ == &kPresentSync;
}

void Synchronizer::signal(const Operation& operation) {
  const std::shared_ptr<Semaphore>* shared = use(operation.handle);
  if (!isFollowed(shared)) {
    if (shared != nullptr) (*shared)->highestSignal = std::max((*shared)->highestSignal, operation.value.value_or(0));
    // The program can learn of this signal in ways that the layer does not see.
    return progress_.complete(point_, Evidence::kPresumed);
  }
  Semaphore& semaphore = **shared;
  if (semaphore.isTimeline) {
    if (operation.value) return signalTimeline(semaphore, operation, *operation.value);
    fail(operation.whyMissing, ids_.signalPath, operation, kNoValue);
    semaphore.isExternal = true;
    return progress_.complete(point_, Evidence::kPresumed);
  }
  // A batch that is held back may run after a wait that has yet to be submitted.
  const bool isOvertaken = semaphore.payload == Payload::kSignaled && progress_.mayAnyBeBlocked();
  if (semaphore.payload == Payload::kSignaled && !isOvertaken) {
    fail(ids_.signaledTwice, ids_.signalPath, operation,
         semaphore.isAcquired ? "is signaled by an acquire, and nothing has waited for that"
                              : "is signaled by an earlier batch, and nothing has waited for that");
  }
  semaphore.isExternal = isOvertaken;
  semaphore.payload = Payload::kSignaled;
  semaphore.signaler = point_;
  semaphore.isAcquired = false;
  if (isOvertaken) progress_.completeAll(Evidence::kPresumed);
}

void Synchronizer::signalTimeline(Semaphore& timeline, const Operation& operation, uint64_t value) {
  progress_.refresh(timeline);
  // Signals of other queues may run in any order, and so may those of one batch.
  const auto precedes = [&](const Semaphore::Signal& other) {
    return other.value == value || (laneOf(other.point) == laneOf(point_) && other.point < point_);
  };
  const auto rival = std::find_if(timeline.firstSignalFrom(value), timeline.signals.end(), precedes);
  if (ids_.signalBelowWait != nullptr && timeline.waiter == point_ && value <= timeline.lastWait) {
    fail(ids_.signalBelowWait, ids_.signalPath, operation,
         formatText("is given the value {}, which must be greater than the {} that the batch waits for", value,
                    timeline.lastWait));
  } else if (value <= timeline.reached || rival != timeline.signals.end()) {
    fail(ids_.signalValue, ids_.signalPath, operation,
         value <= timeline.reached
             ? formatText("is given the value {}, which must be greater than its present value ({})", value,
                          timeline.reached)
             : formatText("is given the value {}, which must be greater than that of an earlier signal ({})", value,
                          rival->value));
  } else {
    checkDifference(ids_.signalDifference, ids_.signalPath, timeline, operation);
  }
  progress_.addSignal(timeline, {value, point_});
}

void Synchronizer::checkDifference(const char* id, const char* path, const Semaphore& timeline,
                                   const Operation& operation) {
  const uint64_t value = operation.value.value_or(0);
  if (!isTooFar(call_.device(), timeline, value)) return;
  fail(id, path, operation,
       formatText(
           "is given the value {}, which is more than maxTimelineSemaphoreValueDifference from its own or that of a "
           "pending wait or signal",
           value));
}

void Synchronizer::signal(VkFence handle, Fence::Payload payload) {
  objects::Object* object = objects::findSure(call_, handle);
  Fence* fence = object != nullptr ? object->notes.find<Fence>() : nullptr;
  if (fence == nullptr || fence->isExternal || progress_.missesPayloads) {
    return progress_.complete(point_, Evidence::kPresumed);
  }
  const auto add = [&](const char* id, const char* text) {
    findings_.push_back({id, text, VK_OBJECT_TYPE_FENCE, handleValue(handle)});
  };
  if (fence->payload == Fence::Payload::kAwaitingWindow ||
      (fence->payload == Fence::Payload::kSubmitted && progress_.isPending(fence->point))) {
    add(ids_.fencePending,
        "fence belongs to an earlier call that is not known to be complete. Wait for it and reset it first");
  } else if (fence->payload == Fence::Payload::kSubmitted || fence->payload == Fence::Payload::kSignaled) {
    add(ids_.fenceSignaled, "fence is signaled. Reset it with vkResetFences first");
  }
  // What it was to show of an earlier batch must not be lost.
  if (fence->payload != Fence::Payload::kUnsignaled) progress_.complete(fence->point, Evidence::kPresumed);
  fence->payload = payload;
  fence->point = point_;
  if (payload == Fence::Payload::kSubmitted) object->notes.edit<lifecycle::Usage>().stamp(point_, VK_NULL_HANDLE);
}

void Synchronizer::undo(VkSemaphore handle) {
  Semaphore* semaphore = findSemaphore(call_, handle);
  if (semaphore == nullptr) return;
  semaphore->payload = Payload::kUnknown;
  semaphore->highestWait = 0;
  std::erase_if(semaphore->signals, [&](const Semaphore::Signal& signal) {
    return laneOf(signal.point) == laneOf(point_) && signal.point > point_;
  });
  semaphore->highestSignal =
      std::max(semaphore->forgotten, semaphore->signals.empty() ? 0 : semaphore->signals.back().value);
  semaphore->presumed = 0;
}

void Synchronizer::undo(VkFence handle) {
  if (auto* fence = objects::findNote<Fence>(call_, handle)) fence->payload = Fence::Payload::kUnknown;
}

void Synchronizer::fail(const char* id, const char* path, const Operation& operation, std::string_view text) {
  if (id == nullptr) return;
  std::string sentence = formatArguments(path, fmt::make_format_args(batch_, operation.index));
  findings_.push_back({id, sentence.append(" ").append(text), VK_OBJECT_TYPE_SEMAPHORE, handleValue(operation.handle)});
}

void Synchronizer::finish() {
  lock_.unlock();
  for (Finding& finding : findings_) {
    // It signals a semaphore from a command of its own.
    if (finding.type == VK_OBJECT_TYPE_SEMAPHORE && !report::mayJudge(call_, finding.id, "VK_NV_low_latency2"))
      continue;
    report::error(call_, finding.id, [&](messages::Message& message) {
      message.text = std::move(finding.text);
      message.objects.push_back(
          {finding.type, finding.handle, finding.type == VK_OBJECT_TYPE_FENCE ? "fence" : "semaphore"});
    });
  }
}

}  // namespace strata::queues
