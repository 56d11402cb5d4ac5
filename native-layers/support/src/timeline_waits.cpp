#include "timeline_waits.h"

#include <algorithm>

namespace strata {

void TimelineWaits::forget(VkSemaphore semaphore) {
  if (promised_.erase(semaphore) == 0) return;
  const auto isOnIt = [semaphore](const Point& point) { return point.semaphore == semaphore; };
  for (Batch& batch : blocked_) {
    std::erase_if(batch.waits, isOnIt);
    std::erase_if(batch.signals, isOnIt);
  }
}

void TimelineWaits::distrust(VkSemaphore semaphore) {
  if (const auto found = promised_.find(semaphore); found != promised_.end()) found->second = 0;
}

void TimelineWaits::retract() {
  std::erase_if(blocked_, [this](const Batch& batch) { return batch.call == lastCall_; });
  // Any promise may have rested on that call. The counters will tell again.
  for (auto& entry : promised_) entry.second = 0;
}

void TimelineWaits::describe(Batch& batch, const VkSubmitInfo2& info) const {
  batch.waits = pointsOf(items(info.pWaitSemaphoreInfos, info.waitSemaphoreInfoCount));
  batch.signals = pointsOf(items(info.pSignalSemaphoreInfos, info.signalSemaphoreInfoCount));
}

std::vector<TimelineWaits::Point> TimelineWaits::pointsOf(std::span<const VkSemaphore> semaphores,
                                                          std::span<const uint64_t> values) const {
  std::vector<Point> points;
  for (size_t index = 0; index < std::min(semaphores.size(), values.size()); ++index) {
    if (promised_.contains(semaphores[index])) points.push_back({semaphores[index], values[index]});
  }
  return points;
}

std::vector<TimelineWaits::Point> TimelineWaits::pointsOf(std::span<const VkSemaphoreSubmitInfo> infos) const {
  std::vector<Point> points;
  for (const VkSemaphoreSubmitInfo& info : infos) {
    if (promised_.contains(info.semaphore)) points.push_back({info.semaphore, info.value});
  }
  return points;
}

bool TimelineWaits::isMet(const Point& wait) {
  uint64_t& promised = promised_.at(wait.semaphore);
  if (promised >= wait.value) return true;
  // The counter also shows signals from the host and from other processes.
  const auto read = device_.apiVersion >= VK_API_VERSION_1_2 ? device_.next.vkGetSemaphoreCounterValue
                                                             : device_.next.vkGetSemaphoreCounterValueKHR;
  uint64_t counter = 0;
  if (read != nullptr && read(device_.handle, wait.semaphore, &counter) == VK_SUCCESS) {
    promised = std::max(promised, counter);
  }
  return promised >= wait.value;
}

void TimelineWaits::settle() {
  for (bool promisedMore = true; promisedMore;) {
    promisedMore = false;
    std::vector<VkQueue> stuck;
    for (auto batch = blocked_.begin(); batch != blocked_.end();) {
      if (std::ranges::find(stuck, batch->queue) != stuck.end()) {
        ++batch;
      } else if (!std::ranges::all_of(batch->waits, [this](const Point& wait) { return isMet(wait); })) {
        stuck.push_back(batch++->queue);
      } else {
        for (const Point& signal : batch->signals) {
          uint64_t& promised = promised_.at(signal.semaphore);
          promised = std::max(promised, signal.value);
          promisedMore = true;
        }
        batch = blocked_.erase(batch);
      }
    }
  }
}

}  // namespace strata
