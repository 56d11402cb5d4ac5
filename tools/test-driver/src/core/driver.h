#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>

#include "core/config.h"
#include "core/faults.h"
#include "core/objects.h"
#include "core/recorder.h"
#include "strata/support/items.h"

namespace strata::driver {

struct Queue;

/// All state. Every call holds the one mutex, except while it waits.
struct Driver {
  std::mutex mutex;
  std::condition_variable changed;

  /// Null until the first reset, or the first call that finds a good configuration file.
  std::unique_ptr<const Config> config;
  /// Every live queue, oldest first.
  std::vector<Queue*> queues;
  ObjectTable objects;
  Faults faults;
  Recorder recorder;
  /// Replaces the configured report of VK_EXT_device_fault, if it exists.
  Value deviceFault;
  bool queuesPaused = false;
  uint64_t releaseCount = 0;
  std::vector<const char*> waitingCalls;

  /// Throws std::runtime_error, and then changes nothing.
  void reset(const std::string& configText);
  /// Falls back to the configuration file. Says why, once, if there is none to be had.
  bool ensureConfigured();
  void arm(const Value& fault);
  void release();
  /// Runs whatever work can run now, and wakes the threads that wait.
  void settle();
};

/// It is never destroyed, and the library is never unloaded.
Driver& state();

/// Waits inside the current call, and returns `done()`. Any object may be destroyed meanwhile: keep only handles.
bool waitUntil(uint64_t timeoutNs, const std::function<bool()>& done);

/// Null unless the handle is that of a live T.
template <typename T, typename Handle>
T* find(Handle handle) {
  return dynamic_cast<T*>(state().objects.find(handleValue(handle)));
}

/// The T that a call's first parameter is, or belongs to. `Call` has checked that this handle is live.
template <typename T, typename Handle>
T& own(Handle firstParameter) {
  return *state().objects.find(handleValue(firstParameter))->template ancestor<T>();
}

template <typename Handle>
Handle asHandle(uint64_t value) {
  return (Handle)value;  // NOLINT: a pointer or an integer, by platform
}

/// Gives an object a handle, as the last step of a creation.
template <typename Handle>
VkResult publish(std::unique_ptr<Object> object, Object* parent, Handle* out) {
  *out = asHandle<Handle>(state().objects.add(std::move(object), parent));
  return VK_SUCCESS;
}

}  // namespace strata::driver
