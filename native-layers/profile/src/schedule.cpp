#include "schedule.h"

#include <algorithm>

namespace strata {
namespace {

using FrameMode = Settings::FrameModeChoice;
using SampleMode = Settings::SampleModeChoice;

/// The frames that were asked for. Only those who ask take the lock.
struct Request {
  std::mutex mutex;
  std::atomic<uint64_t> first = 0;
  std::atomic<uint64_t> end = 0;
};

constinit Immortal<Request> request;

FrameMode frameModeOf(const Settings& chosen) {
  if (chosen.sampleMode == SampleMode::periodic_frame) return FrameMode::periodic;
  if (chosen.sampleMode == SampleMode::frame_list) return FrameMode::list;
  if (chosen.sampleMode == SampleMode::disabled) return FrameMode::disabled;
  const FrameMode mode = chosen.frameMode;
  if (mode == FrameMode::periodic || mode == FrameMode::list || mode == FrameMode::disabled) return mode;
  return chosen.frameList.empty() ? FrameMode::periodic : FrameMode::list;
}

}  // namespace

void sampleNextFrames(uint64_t count) {
  const std::lock_guard lock(request->mutex);
  const uint64_t first = capture::frame() + 1;
  // Readers take the end first, so none sees the new end with the old beginning.
  if (request->end < first) request->first = first;
  request->end = std::max(request->end.load(), first + std::min(count, Schedule::kNever - first));
}

Schedule::Schedule(Instance& instance) : samplesWorkloads(settings(instance).sampleMode != SampleMode::frame) {
  const Settings& chosen = settings(instance);
  const FrameMode mode = frameModeOf(chosen);
  if (mode == FrameMode::periodic) {
    period_ = static_cast<uint64_t>(chosen.periodicFrame);
    earliest_ = static_cast<uint64_t>(chosen.periodicMinFrame);
  } else if (mode == FrameMode::list) {
    listed_.assign(chosen.frameList.begin(), chosen.frameList.end());
    std::ranges::sort(listed_);
    if (listed_.empty()) warnOnce("frame_list is empty, so no frame is sampled; list some, as in 5,60");
  }
}

uint64_t Schedule::nextFrom(uint64_t frame) const {
  const uint64_t end = request->end;
  const uint64_t asked = std::max(frame, request->first.load());
  uint64_t next = asked < end ? asked : kNever;
  if (period_ != 0) next = std::min(next, (std::max(frame, earliest_) + period_ - 1) / period_ * period_);
  const auto listed = std::ranges::lower_bound(listed_, frame);
  return listed != listed_.end() ? std::min(next, *listed) : next;
}

}  // namespace strata
