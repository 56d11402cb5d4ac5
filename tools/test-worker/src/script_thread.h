#pragma once

#include <atomic>
#include <cstdint>
#include <thread>

#include "script.h"

namespace strata {

/// A script on a thread of its own. Its atomics are relaxed: any order that they gave would hide races from
/// ThreadSanitizer.
class ScriptThread {
 public:
  /// The script starts once `threadsAtStart` threads have been made in this process, so that a group starts together.
  ScriptThread(Request& request, uint64_t threadsAtStart);

  /// The kernel's ID of the thread, or 0 until its first call is near.
  [[nodiscard]] uint64_t id() const { return id_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool finished() const { return finished_.load(std::memory_order_relaxed); }
  void stop() { script_.stop(); }
  void join(Reply& reply);

 private:
  void run(uint64_t threadsAtStart);

  Script script_;
  std::atomic<uint64_t> id_ = 0;
  std::atomic<bool> finished_ = false;
  std::thread thread_;
};

}  // namespace strata
