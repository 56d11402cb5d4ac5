#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "strata/dispatch/call_context.h"

namespace strata::recorder {

class HostWait;

struct HostWaits {
  /// While it is held, no thread leaves its wait, so the arrays and handles of each stay valid.
  std::mutex mutex;
  std::vector<const HostWait*> active;
};

/// Lives on a thread's stack for the length of a call that may wait.
class HostWait {
 public:
  struct Targets {
    std::span<const VkFence> fences;
    std::span<const VkSemaphore> semaphores;
    const uint64_t* values = nullptr;
    /// One of them is enough.
    bool any = false;
  };

  HostWait(const CallContext& call, const Targets& waitedFor);
  HostWait(const HostWait&) = delete;
  HostWait& operator=(const HostWait&) = delete;
  ~HostWait();

  const Command command;
  /// Null for a call on the device.
  VkQueue queue;
  const Targets targets;
  const uint64_t thread;
  const uint64_t startNs;

 private:
  HostWaits& all_;
};

}  // namespace strata::recorder
