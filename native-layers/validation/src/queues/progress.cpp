#include "queues/progress.h"

namespace strata::queues {

Progress::Progress() { lanes_[0] = std::make_unique<Lane>(); }

Lane& Progress::addLane(VkQueue queue) {
  if (laneCount_ == kLaneCount) return *lanes_[0];
  const size_t index = laneCount_++;
  Lane& lane = *(lanes_[index] = std::make_unique<Lane>());
  lane.handle = queue;
  lane.step = 1;
  lane.latest = presumed_[index] = proven_[index] = Point{index} << kLaneShift;
  return lane;
}

void Progress::drain(Evidence evidence) {
  while (!completing_.empty()) {
    const Point point = completing_.back();
    completing_.pop_back();
    const size_t index = laneOf(point);
    if (evidence == Evidence::kProven) proven_[index] = std::max(proven_[index], point);
    if (isPending(point)) presumed_[index].store(point, std::memory_order_release);
    Lane& lane = *lanes_[index];
    for (; !lane.waits.empty() && lane.waits.front().waiter <= point; lane.waits.pop_front()) {
      const Lane::Wait& wait = lane.waits.front();
      if (wait.timeline != nullptr) {
        noteReached(*wait.timeline, wait.value, evidence);
      } else {
        completing_.push_back(wait.signaler);
      }
    }
  }
}

void Progress::noteReached(Semaphore& timeline, uint64_t value, Evidence evidence) {
  const bool isProven = evidence == Evidence::kProven;
  const uint64_t known = isProven ? timeline.reached : std::max(timeline.reached, timeline.presumed);
  if (value <= known) return;
  // Values only rise, so the first signal that is high enough must have happened, and all below it.
  auto end = timeline.firstSignalFrom(value);
  const bool hasAllSignals = value > timeline.forgotten;
  if (end != timeline.signals.end() && (hasAllSignals || end->value == value)) value = (end++)->value;
  for (auto signal = timeline.firstSignalFrom(known); signal < end; ++signal) {
    completing_.push_back(signal->point);
    timeline.presumed = std::max(timeline.presumed, signal->value);
  }
  if (!isProven) return;
  timeline.reached = value;
  timeline.signals.erase(timeline.signals.begin(), end);
}

void Progress::complete(Point point, Evidence evidence) {
  completing_.push_back(point);
  drain(evidence);
}

void Progress::completeAll(Evidence evidence) {
  for (size_t index = 1; index < laneCount_; ++index) complete(lanes_[index]->latest.load(), evidence);
}

void Progress::loseDevice() {
  isLost_.store(true, std::memory_order_relaxed);
  missesPayloads = true;
  completeAll(Evidence::kPresumed);
}

void Progress::reach(Semaphore& timeline, uint64_t value, Evidence evidence) {
  // Another signal than those that are listed may have got an external one there.
  noteReached(timeline, value, timeline.isExternal ? Evidence::kPresumed : evidence);
  drain(timeline.isExternal ? Evidence::kPresumed : evidence);
  if (evidence == Evidence::kProven) timeline.reached = std::max(timeline.reached, value);
}

void Progress::addWait(Lane::Wait wait) {
  if (laneOf(wait.waiter) == 0) return;
  Lane& lane = *lanes_[laneOf(wait.waiter)];
  if (wait.timeline != nullptr && !wait.timeline->willReach(wait.value)) {
    isBlocked(wait.waiter);
    if (lane.earlyWaits.size() < kLongestList) lane.earlyWaits.push_back(wait);
  }
  lane.waits.push_back(std::move(wait));
  if (lane.waits.size() > kLongestList) complete(lane.waits.front().waiter, Evidence::kPresumed);
}

bool Progress::isSettled(const Lane::Wait& wait) const {
  if (wait.waiter <= proven_[laneOf(wait.waiter)]) return true;
  return wait.timeline != nullptr && !missesPayloads && wait.timeline->willReach(wait.value);
}

void Progress::doubtOrder(const Lane::Wait& wait) {
  // Each of these waits searches the list.
  constexpr size_t kMostTimelines = 64;
  if (isSettled(wait)) return;
  std::vector<Lane::Wait>& waits = lanes_[laneOf(wait.waiter)]->doubtfulWaits;
  std::erase_if(waits, [&](const Lane::Wait& each) { return isSettled(each); });
  if (const auto same = std::ranges::find(waits, wait.timeline, &Lane::Wait::timeline); same != waits.end()) {
    same->waiter = wait.waiter;
    same->value = std::max(same->value, wait.value);
  } else if (waits.size() < kMostTimelines) {
    waits.push_back(wait);
  } else {
    waits.assign(1, {wait.waiter, 0, nullptr, 0});
  }
}

void Progress::addSignal(Semaphore& timeline, Semaphore::Signal signal) {
  timeline.highestSignal = std::max(timeline.highestSignal, signal.value);
  if (signal.value <= timeline.reached) return;
  timeline.signals.insert(timeline.firstSignalFrom(signal.value), signal);
  if (timeline.signals.size() <= kLongestList) return;
  const Semaphore::Signal oldest = timeline.signals.front();
  timeline.signals.pop_front();
  timeline.forgotten = std::max(timeline.forgotten, oldest.value);
  complete(oldest.point, Evidence::kPresumed);
}

void Progress::refresh(Semaphore& timeline) const {
  for (auto& signals = timeline.signals; !signals.empty(); signals.pop_front()) {
    const Point point = signals.front().point;
    if (point == 0 || point > proven_[laneOf(point)]) return;
    timeline.reached = std::max(timeline.reached, signals.front().value);
  }
}

bool Progress::isBlocked(Point point) {
  std::deque<Lane::Wait>& early = lanes_[laneOf(point)]->earlyWaits;
  const auto isOver = [&](const Lane::Wait& wait) {
    return wait.timeline->mayReach(wait.value) || !isPending(wait.waiter);
  };
  while (!early.empty() && isOver(early.front())) early.pop_front();
  return !early.empty() && early.front().waiter <= point;
}

bool Progress::mayAnyBeBlocked() {
  for (size_t index = 1; index < laneCount_; ++index) {
    std::vector<Lane::Wait>& waits = lanes_[index]->doubtfulWaits;
    while (!waits.empty() && isSettled(waits.back())) waits.pop_back();
    if (!waits.empty()) return true;
  }
  return false;
}

QueueState::QueueState(Queue& queue) : progress(queue.device.state<Progress>()) {
  const std::lock_guard lock(progress.mutex);
  lane = &progress.addLane(queue.handle);
}

}  // namespace strata::queues
