#pragma once

#include <unordered_map>

#include "host/recording.h"
#include "probes/buffers.h"

namespace strata::shader_check {

/// What one invocation logged.
using Entry = std::array<uint32_t, probes::log::kEntryWords>;

/// State of a device: reads the ring that shaders write to, without waiting for any of them.
class FaultLog {
 public:
  explicit FaultLog(Device& device) : device_(device), channel_(device.state<Channel>()) {}

  /// Gives the pipeline its serial.
  void remember(const std::shared_ptr<Pipeline>& pipeline);
  void forget(const Pipeline& pipeline);

  uint32_t newSerial();
  /// Before it is submitted, inside these labels.
  void admit(Recording& recording, const labels::LabelStack& outerLabels);
  void withdraw(const Recording& recording);

  /// Reports the entries that are whole. It takes no lock if there are none.
  void drain();

 private:
  void deliver(const Entry& entry);

  Device& device_;
  Channel& channel_;
  std::atomic<uint32_t> lastSerial_ = 0;
  std::atomic<uint32_t> drained_ = 0;
  std::mutex mutex_;
  uint64_t lastPipeline_ = 0;
  std::unordered_map<uint64_t, std::shared_ptr<const Pipeline>> pipelines_;
  std::unordered_map<uint32_t, Recording*> submitted_;
};

void reportFaults(const Entry& entry, const Recording& recording, const Action& action, const Pipeline& pipeline);
void reportLostFaults(Device& device, uint32_t count);

}  // namespace strata::shader_check
