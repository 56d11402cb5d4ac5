#include "host/fault_log.h"

namespace strata::shader_check {

void FaultLog::remember(const std::shared_ptr<Pipeline>& pipeline) {
  const std::lock_guard lock(mutex_);
  pipeline->serial = ++lastPipeline_;
  pipelines_.emplace(pipeline->serial, pipeline);
}

void FaultLog::forget(const Pipeline& pipeline) {
  drain();
  const std::lock_guard lock(mutex_);
  pipelines_.erase(pipeline.serial);
}

uint32_t FaultLog::newSerial() {
  const uint32_t serial = ++lastSerial_;
  return serial != 0 ? serial : ++lastSerial_;
}

void FaultLog::admit(Recording& recording, const labels::LabelStack& outerLabels) {
  const std::lock_guard lock(mutex_);
  submitted_[recording.serial] = &recording;
  recording.outerLabels = outerLabels;
  // One that may still be running keeps its bits, and so logs each fault only once.
  if (!recording.isSimultaneous) {
    for (const uint32_t action : recording.faulted)
      std::fill_n(recording.actions[action].slot + probes::slot::kLogged, 2, 0);
  }
  recording.faulted.clear();
}

void FaultLog::withdraw(const Recording& recording) {
  const std::lock_guard lock(mutex_);
  submitted_.erase(recording.serial);
}

void FaultLog::drain() {
  namespace log = probes::log;
  uint32_t* words = channel_.log();
  const auto read = [&](uint32_t index) { return std::atomic_ref(words[index]).load(std::memory_order_acquire); };
  if (words == nullptr || read(log::kCount) == drained_.load(std::memory_order_relaxed)) return;

  const std::lock_guard lock(mutex_);
  const uint32_t begun = read(log::kCount);
  const uint32_t waiting = begun - drained_;
  uint32_t lost = waiting > log::kEntries ? waiting - log::kEntries : 0;
  for (drained_ += lost; drained_ != begun; ++drained_) {
    const uint32_t next = drained_;
    const uint32_t start = log::kFirstEntry + next % log::kEntries * log::kEntryWords;
    Entry entry;
    for (uint32_t index = 0; index < entry.size(); ++index) entry[index] = read(start + index);
    // A later entry takes its number before it writes over this one.
    if (read(log::kCount) - next > log::kEntries) {
      ++lost;
    } else if (entry[log::kNumber] == next + 1) {
      deliver(entry);
    } else {
      break;
    }
  }
  if (lost != 0) reportLostFaults(device_, lost);
}

void FaultLog::deliver(const Entry& entry) {
  const auto found = submitted_.find(entry[probes::log::kRecording]);
  const uint32_t index = entry[probes::log::kAction];
  if (found == submitted_.end() || index >= found->second->actions.size()) return;
  Recording& recording = *found->second;
  recording.faulted.push_back(index);
  const Action& action = recording.actions[index];
  if (const auto pipeline = pipelines_.find(action.pipeline); pipeline != pipelines_.end()) {
    reportFaults(entry, recording, action, *pipeline->second);
  }
}

}  // namespace strata::shader_check
