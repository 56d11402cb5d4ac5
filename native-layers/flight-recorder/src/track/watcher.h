#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace strata::recorder {

class Recorder;

/// A device's thread for the watchdog and the trigger file. It exists only if a setting asks for one of them.
class Watcher {
 public:
  explicit Watcher(Recorder& recorder) : recorder_(recorder) {}
  ~Watcher() { stop(); }

  void start();
  void stop();

 private:
  struct Pulse {
    /// Changes whenever the queue gets anywhere.
    uint64_t progress = 0;
    uint64_t stalledMs = 0;
    bool reported = false;
  };

  void run(const std::string& triggerFile);
  /// True once for each stall.
  bool findsStall(uint64_t elapsedMs);

  Recorder& recorder_;
  std::vector<Pulse> pulses_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace strata::recorder
