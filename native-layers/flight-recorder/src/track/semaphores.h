#pragma once

#include <map>
#include <memory>
#include <vector>

#include "strata/objects/device.h"

namespace strata::recorder {

/// Its value comes from the calls and the marks, since a lost device gives none. A binary semaphore counts as a
/// timeline whose nth wait needs its nth signal.
struct Semaphore {
  VkSemaphore handle;
  bool timeline;
  /// Something that the layer cannot see may signal it.
  bool external;
  uint64_t value;
  uint64_t signalsSubmitted = 0;
  uint64_t waitsSubmitted = 0;
  uint64_t waitsPassed = 0;
};

struct SemaphorePoint {
  std::shared_ptr<Semaphore> semaphore;
  uint64_t value;

  bool isReached() const { return semaphore->value >= value; }
  void reach() const { semaphore->value = std::max(semaphore->value, value); }
  void passWait() const {
    reach();
    semaphore->waitsPassed = std::max(semaphore->waitsPassed, value);
  }
};

using SemaphorePoints = std::vector<SemaphorePoint>;

/// A device's live semaphores, under the ledger's lock. Unknown handles are passed over.
class Semaphores {
 public:
  explicit Semaphores(Device& device);

  void create(VkSemaphore handle, const VkSemaphoreCreateInfo& info);
  void destroy(VkSemaphore handle);
  void import(VkSemaphore handle);
  /// By the host, or by the window system.
  void signalNow(VkSemaphore handle, uint64_t value, const char* command);
  void traceHostWait(VkSemaphore handle, uint64_t value, const char* command) const;

  void addWait(SemaphorePoints& waits, VkSemaphore handle, uint64_t value, const char* command);
  void addSignal(SemaphorePoints& signals, VkSemaphore handle, uint64_t value, const char* command);
  /// For a submission that the driver refused.
  static void withdraw(const SemaphorePoints& waits, const SemaphorePoints& signals);

  std::shared_ptr<Semaphore> find(VkSemaphore handle) const;
  const std::map<VkSemaphore, std::shared_ptr<Semaphore>>& all() const { return live_; }

 private:
  void trace(const char* command, const char* verb, const Semaphore& semaphore, uint64_t value) const;

  Device& device_;
  bool traces_;
  bool tracks_;
  std::map<VkSemaphore, std::shared_ptr<Semaphore>> live_;
};

}  // namespace strata::recorder
