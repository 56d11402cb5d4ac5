#include "track/recorder.h"

#include <algorithm>
#include <stdexcept>

#include "dump/dump.h"
#include "modules/arrival.h"
#include "platform/file.h"
#include "strata/support/immortal.h"
#include "strata/support/readable_text.h"
#include "vk/names.h"

namespace strata::recorder {
namespace {

struct RecorderLink {
  std::unique_ptr<Recorder> recorder;
};

struct LiveRecorders {
  std::mutex mutex;
  std::vector<Recorder*> all;
};

constinit Immortal<LiveRecorders> liveRecorders;

std::string chooseOutputRoot(Instance& instance) {
  std::string root = settings(instance).outputPath;
  if (root.empty()) root = arrival::settings(instance).captureDir;
  return platform::absolutePath(root.empty() ? "vkstrata-out" : root);
}

std::string describeDriver(const Device& device) {
  const std::string version = formatText("version {:#x}", device.properties.driverVersion);
  if (!device.has(Extension::KHR_driver_properties)) return version;
  auto driver = makeStruct<VkPhysicalDeviceDriverProperties>();
  VkPhysicalDeviceProperties2 properties{kStructureType<VkPhysicalDeviceProperties2>, &driver};
  const DispatchTable& vk = device.instance.next;
  const bool inCore = device.instance.apiVersion >= VK_API_VERSION_1_1;
  const auto query = inCore ? vk.vkGetPhysicalDeviceProperties2 : vk.vkGetPhysicalDeviceProperties2KHR;
  if (query != nullptr) query(device.physicalDevice, &properties);
  return formatText("{} {} ({})", textOf(driver.driverName), textOf(driver.driverInfo), version);
}

std::string withVersion(const char* name, uint32_t version) {
  return readableText(name) + (version != 0 ? formatText(" (version {:#x})", version) : "");
}

/// After this, no other thread dumps those devices.
template <typename Predicate>
void stopWatching(Predicate isLeaving) {
  std::vector<Recorder*> leaving;
  {
    const std::lock_guard lock(liveRecorders->mutex);
    std::copy_if(liveRecorders->all.begin(), liveRecorders->all.end(), std::back_inserter(leaving), isLeaving);
    std::erase_if(liveRecorders->all, isLeaving);
  }
  // A watcher may be waiting for that lock.
  for (Recorder* recorder : leaving) recorder->watcher.stop();
}

}  // namespace

Recorder::Recorder(Device& owner, const VkDeviceCreateInfo& info)
    : device(owner),
      settings(recorder::settings(owner.instance)),
      outputRoot(chooseOutputRoot(owner.instance)),
      driver(describeDriver(owner)),
      breadcrumbs(owner, info),
      ledger(breadcrumbs),
      shaders(owner, outputRoot),
      addresses(owner),
      watcher(*this) {
  for (const char* name : items(info.ppEnabledExtensionNames, info.enabledExtensionCount)) {
    extensions.emplace_back(textOf(name));
  }
}

Recorder& recorderOf(Device& device) {
  Recorder* recorder = device.state<RecorderLink>().recorder.get();
  if (recorder == nullptr) throw std::runtime_error("this device is not being recorded");
  return *recorder;
}

std::vector<std::string> requestDump() {
  std::vector<std::string> files;
  const std::lock_guard lock(liveRecorders->mutex);
  for (Recorder* recorder : liveRecorders->all) files.push_back(dump(*recorder, {records::CrashReason::requested}));
  return files;
}

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  if (const VkApplicationInfo* info = pCreateInfo->pApplicationInfo) {
    call.instance().state<Application>() = {withVersion(info->pApplicationName, info->applicationVersion),
                                            withVersion(info->pEngineName, info->engineVersion)};
  }
  return call.next(pCreateInfo, pAllocator, pInstance);
}

void hooks::vkDestroyInstance(Call<PFN_vkDestroyInstance>& call, VkInstance instance,
                              const VkAllocationCallbacks* pAllocator) {
  // The program should have destroyed its devices, but may not have.
  stopWatching([&](const Recorder* each) { return &each->device.instance == &call.instance(); });
  call.next(instance, pAllocator);
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  const VkResult result = call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
  if (result != VK_SUCCESS) return result;
  std::unique_ptr<Recorder>& recorder = call.device().state<RecorderLink>().recorder;
  recorder = std::make_unique<Recorder>(call.device(), *pCreateInfo);
  {
    const std::lock_guard lock(liveRecorders->mutex);
    liveRecorders->all.push_back(recorder.get());
  }
  recorder->watcher.start();
  return result;
}

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* pAllocator) {
  Recorder& recorder = recorderOf(call);
  stopWatching([&](const Recorder* each) { return each == &recorder; });
  bool isIdle = true;
  for (QueueLog& queue : recorder.ledger.queues) isIdle &= queue.courier.destroy();
  // Work that the program has left running would write to freed memory.
  if (isIdle) recorder.breadcrumbs.memory.destroy();
  call.next(device, pAllocator);
}

void hooks::onResult(AnyCall& call) {
  const bool traces = settings(call.context).traceOn && !textOf(call.commandName()).starts_with("vkCmd");
  if (traces) {
    const CommandBuffer* buffer = call.context.commandBufferIfAny();
    const Queue* queue = call.context.queueIfAny();
    const uint64_t other = queue != nullptr ? handleValue(queue->handle) : handleValue(call.device().handle);
    traceCall(call.commandName(), buffer != nullptr ? handleValue(buffer->handle) : other);
  }
  const VkResult result = call.next();
  if (traces && result != VK_SUCCESS) logLine(formatText("{} returns {}", call.commandName(), enumText(result)));
  if (result == VK_ERROR_DEVICE_LOST) {
    dump(recorderOf(call.context), {records::CrashReason::device_lost, call.commandName()});
  }
}

}  // namespace strata::recorder
