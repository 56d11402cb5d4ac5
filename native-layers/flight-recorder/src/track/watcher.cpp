#include "track/watcher.h"

#include <algorithm>
#include <cstdlib>

#include "dump/dump.h"
#include "platform/file.h"
#include "track/recorder.h"

namespace strata::recorder {
namespace {

uint64_t progressOf(const QueueLog& queue) {
  uint64_t digest = queue.finishedCount;
  const auto add = [&digest](uint64_t value) { digest = digest * 0x100000001b3 + value; };
  add(queue.begun);
  add(queue.finished);
  if (queue.pending.empty() || !queue.hasBegun(queue.pending.front())) return digest;
  for (const Stretch& stretch : queue.pending.front().stretches) {
    if (stretch.serial <= queue.finished || stretch.serial > queue.begun) continue;
    for (const Recording* recording : stretch.marked) {
      add(recording->slot.read(Slot::kBegun));
      add(recording->slot.read(Slot::kFinished));
    }
  }
  return digest;
}

}  // namespace

void Watcher::start() {
  const std::string& trigger = recorder_.settings.triggerFile;
  if (recorder_.settings.watchdogTimeoutMs == 0 && trigger.empty()) return;
  thread_ = std::thread([this, file = trigger.empty() ? "" : platform::absolutePath(trigger)] { run(file); });
}

void Watcher::stop() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Watcher::run(const std::string& triggerFile) {
  constexpr int64_t kLongestTickMs = 100;
  platform::becomeWatcherThread("vkstrata-watch");
  const Settings& chosen = recorder_.settings;
  const bool watches = chosen.watchdogTimeoutMs > 0;
  const int64_t tickMs =
      watches ? std::clamp<int64_t>(chosen.watchdogTimeoutMs / 8, 1, kLongestTickMs) : kLongestTickMs;

  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, std::chrono::milliseconds(tickMs), [this] { return stopping_; })) {
    try {
      // Of several devices' threads, only one succeeds in removing it.
      if (!triggerFile.empty() && platform::removeFile(triggerFile)) requestDump();
      // Time is counted in ticks, so that a process which a debugger stopped does not look hung when it resumes.
      if (!watches || recorder_.isLost || !findsStall(static_cast<uint64_t>(tickMs))) continue;
      dump(recorder_, {records::CrashReason::watchdog});
      if (chosen.watchdogAction == Settings::WatchdogActionChoice::abort) std::abort();
    } catch (...) {
      reportException("the watchdog");
    }
  }
}

bool Watcher::findsStall(uint64_t elapsedMs) {
  Ledger& ledger = recorder_.ledger;
  const std::lock_guard lock(ledger.mutex);
  ledger.refreshAll(false);
  pulses_.resize(ledger.queues.size());

  bool anyMoved = false;
  for (size_t index = 0; index < pulses_.size(); ++index) {
    const QueueLog& queue = ledger.queues[index];
    Pulse& pulse = pulses_[index];
    const uint64_t progress = progressOf(queue);
    anyMoved |= progress != pulse.progress;
    if (progress != pulse.progress || queue.pending.empty()) {
      pulse = {progress};
    } else {
      pulse.stalledMs += elapsedMs;
    }
  }

  bool found = false;
  for (size_t index = 0; index < pulses_.size(); ++index) {
    const QueueLog& queue = ledger.queues[index];
    Pulse& pulse = pulses_[index];
    // A queue that has not started on its work may be waiting for the one that moves.
    if (anyMoved && !queue.pending.empty() && !queue.hasBegun(queue.pending.front())) pulse.stalledMs = 0;
    // The first tick may have come at once after the submission.
    found |=
        !pulse.reported && pulse.stalledMs >= static_cast<uint64_t>(recorder_.settings.watchdogTimeoutMs) + elapsedMs;
  }
  // The dump shows every queue, so those that are stuck with this one need none of their own.
  for (Pulse& pulse : pulses_) pulse.reported |= found && pulse.stalledMs > 0;
  return found;
}

}  // namespace strata::recorder
