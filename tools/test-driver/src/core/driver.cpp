#include "core/driver.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <utility>

#include "core/call.h"
#include "queue/queue.h"

namespace strata::driver {

Driver& state() {
  static auto* const driver = new Driver;
  return *driver;
}

void Driver::reset(const std::string& configText) {
  std::unique_ptr<const Config> fresh;
  if (config == nullptr || config->text != configText) fresh = std::make_unique<const Config>(configText);
  const Value& json = (fresh != nullptr ? fresh : config)->json;
  recorder.reset(json["record"], json["callLog"]);
  objects.reset();
  if (fresh != nullptr) config = std::move(fresh);
  faults = {};
  deviceFault = {};
  release();
  for (const Value& fault : json["faults"].items) arm(fault);
}

bool Driver::ensureConfigured() {
  if (config != nullptr) return true;
  try {
    reset(readConfigFile());
  } catch (const std::exception& error) {
    static bool reported = false;
    if (!std::exchange(reported, true)) std::fprintf(stderr, "vkstrata test driver: %s\n", error.what());
  }
  return config != nullptr;
}

void Driver::arm(const Value& fault) {
  const auto type = static_cast<VkObjectType>(fault["objectType"].bits);
  if (fault["kind"].text == "repeatHandle") {
    objects.types[type].repeats = isDispatchable(type) ? 0 : fault["times"].bits;
  } else if (fault["kind"].text == "reuseHandles") {
    objects.types[type].reuse = true;
  } else {
    faults.arm(fault);
  }
}

void Driver::release() {
  ++releaseCount;
  queuesPaused = false;
  for (Queue* queue : queues) queue->endHang();
}

void Driver::settle() {
  for (bool progress = !queuesPaused; progress;) {
    progress = false;
    for (Queue* queue : queues) progress = queue->advance() || progress;
  }
  if (!waitingCalls.empty()) changed.notify_all();
}

bool waitUntil(uint64_t timeoutNs, const std::function<bool()>& done) {
  if (timeoutNs == 0 || done()) return done();
  constexpr uint64_t kTenYearsNs = 315'360'000'000'000'000;
  Driver& driver = state();
  const char* name = Call::current().command().name;
  driver.waitingCalls.push_back(name);
  std::unique_lock lock(driver.mutex, std::adopt_lock);
  const bool isDone = driver.changed.wait_for(lock, std::chrono::nanoseconds(std::min(timeoutNs, kTenYearsNs)), done);
  lock.release();
  driver.waitingCalls.erase(std::find(driver.waitingCalls.begin(), driver.waitingCalls.end(), name));
  return isDone;
}

}  // namespace strata::driver
