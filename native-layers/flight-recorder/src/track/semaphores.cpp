#include "track/semaphores.h"

#include "track/log.h"

namespace strata::recorder {

Semaphores::Semaphores(Device& device)
    : device_(device),
      traces_(settings(device.instance).traceAllSemaphores),
      tracks_(traces_ || settings(device.instance).trackSemaphores) {}

std::shared_ptr<Semaphore> Semaphores::find(VkSemaphore handle) const {
  const auto found = live_.find(handle);
  return found != live_.end() ? found->second : nullptr;
}

void Semaphores::trace(const char* command, const char* verb, const Semaphore& semaphore, uint64_t value) const {
  if (!traces_) return;
  const std::string object = objectText(device_, VK_OBJECT_TYPE_SEMAPHORE, handleValue(semaphore.handle));
  logLine(formatText("{} {} {}{}", command, verb, object, semaphore.timeline ? formatText(" at {}", value) : ""));
}

void Semaphores::create(VkSemaphore handle, const VkSemaphoreCreateInfo& info) {
  if (!tracks_) return;
  const auto* type = findInChain<VkSemaphoreTypeCreateInfo>(info.pNext);
  const auto* exported = findInChain<VkExportSemaphoreCreateInfo>(info.pNext);
  const bool timeline = type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
  const Semaphore made{handle, timeline, exported != nullptr && exported->handleTypes != 0,
                       timeline ? type->initialValue : 0};
  live_[handle] = std::make_shared<Semaphore>(made);
  trace("vkCreateSemaphore", "creates", made, made.value);
}

void Semaphores::destroy(VkSemaphore handle) {
  const auto entry = live_.extract(handle);
  if (entry) trace("vkDestroySemaphore", "destroys", *entry.mapped(), entry.mapped()->value);
}

void Semaphores::import(VkSemaphore handle) {
  if (const auto semaphore = find(handle)) semaphore->external = true;
}

void Semaphores::signalNow(VkSemaphore handle, uint64_t value, const char* command) {
  SemaphorePoints points;
  addSignal(points, handle, value, command);
  for (const SemaphorePoint& point : points) point.reach();
}

void Semaphores::traceHostWait(VkSemaphore handle, uint64_t value, const char* command) const {
  if (const auto semaphore = find(handle)) trace(command, "waits for", *semaphore, value);
}

void Semaphores::addWait(SemaphorePoints& waits, VkSemaphore handle, uint64_t value, const char* command) {
  const auto semaphore = find(handle);
  if (!semaphore) return;
  waits.push_back({semaphore, semaphore->timeline ? value : ++semaphore->waitsSubmitted});
  trace(command, "waits for", *semaphore, value);
}

void Semaphores::addSignal(SemaphorePoints& signals, VkSemaphore handle, uint64_t value, const char* command) {
  const auto semaphore = find(handle);
  if (!semaphore) return;
  // Waits that something outside has satisfied have used up numbers too.
  semaphore->signalsSubmitted = std::max(semaphore->signalsSubmitted, semaphore->waitsPassed);
  signals.push_back({semaphore, semaphore->timeline ? value : ++semaphore->signalsSubmitted});
  trace(command, "signals", *semaphore, value);
}

void Semaphores::withdraw(const SemaphorePoints& waits, const SemaphorePoints& signals) {
  for (const SemaphorePoint& point : waits) point.semaphore->waitsSubmitted -= point.semaphore->timeline ? 0 : 1;
  for (const SemaphorePoint& point : signals) point.semaphore->signalsSubmitted -= point.semaphore->timeline ? 0 : 1;
}

}  // namespace strata::recorder
