#pragma once

#include <set>

#include "track/addresses.h"
#include "track/host_waits.h"
#include "track/ledger.h"
#include "track/log.h"
#include "track/shaders.h"
#include "track/watcher.h"

namespace strata::recorder {

template <typename Handle>
class HandleSet {
 public:
  void set(Handle handle, bool isMember) {
    const std::lock_guard lock(mutex_);
    if (isMember) {
      members_.insert(handle);
    } else {
      members_.erase(handle);
    }
  }

  /// Whether it is a member and passes the test, during which it stays one.
  template <typename Test>
  bool containsAnd(Handle handle, Test test) const {
    const std::lock_guard lock(mutex_);
    return members_.contains(handle) && test();
  }

  bool contains(Handle handle) const {
    return containsAnd(handle, [] { return true; });
  }

 private:
  mutable std::mutex mutex_;
  std::set<Handle> members_;
};

/// State of an instance: the rest of its VkApplicationInfo, with the versions.
struct Application {
  std::string application;
  std::string engine;
};

/// All that the layer knows of one device.
class Recorder {
 public:
  Recorder(Device& owner, const VkDeviceCreateInfo& info);

  Device& device;
  const Settings& settings;
  /// Absolute, since the program may change its working folder.
  const std::string outputRoot;
  /// Asked for in advance, as a stuck driver may not answer.
  const std::string driver;
  std::vector<std::string> extensions;

  Breadcrumbs breadcrumbs;
  Ledger ledger;
  HostWaits hostWaits;
  Shaders shaders;
  Addresses addresses;
  HandleSet<VkCommandPool> protectedPools;
  HandleSet<VkEvent> readableEvents;

  /// Held for a whole dump, so that no thread reports the loss to the program before the dump is on disk.
  std::mutex dumpMutex;
  std::atomic<bool> isLost = false;
  Watcher watcher;
};

/// Throws if the device has none, because it could not be made.
Recorder& recorderOf(Device& device);
inline Recorder& recorderOf(const CallContext& call) { return recorderOf(call.device()); }

/// Runs `change(Ledger&)` with the ledger's lock.
template <typename Change>
void changeLedger(const CallContext& call, Change change) {
  Ledger& ledger = recorderOf(call).ledger;
  const std::lock_guard lock(ledger.mutex);
  change(ledger);
}

}  // namespace strata::recorder
