#include "modules/lifecycle.h"

#include <memory>

#include "capture/device.h"
#include "strata/dispatch/command_table.h"
#include "strata/layer_description.h"
#include "strata/support/format.h"

namespace strata::lifecycle {
namespace {

class Queues {
 public:
  ~Queues() { unregister(); }

  void add(Device& device, VkQueue handle, uint32_t family, uint32_t index) {
    const std::lock_guard lock(mutex_);
    if (handle == VK_NULL_HANDLE || findQueue(handle) != nullptr) return;
    queues_.push_back(std::make_unique<Queue>(device, handle, family, index));
    liveObjects->queues.insert(handleValue(handle), queues_.back().get());
  }

  void unregister() {
    for (const auto& queue : queues_) liveObjects->queues.erase(handleValue(queue->handle));
    queues_.clear();
  }

 private:
  std::mutex mutex_;
  std::vector<std::unique_ptr<Queue>> queues_;
};

void writeDeviceRecord(const Device& device) {
  const std::string version =
      formatText("{}.{}", VK_VERSION_MAJOR(device.apiVersion), VK_VERSION_MINOR(device.apiVersion));
  capture::write(records::Device{.layer = kLayer.name,
                                 .handle = handleValue(device.handle),
                                 .name = device.properties.deviceName,
                                 .apiVersion = version,
                                 .application = device.instance.applicationName,
                                 .registry = kLayer.registryRelease});
  capture::flush();
}

}  // namespace

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  Instance& instance = call.instance();
  const VkResult result = call.next(pCreateInfo, pAllocator, pInstance);
  if (result != VK_SUCCESS) return result;
  instance.handle = *pInstance;
  loadCommands(instance);
  liveObjects->instances.insert(dispatchKey(instance.handle), &instance);
  return result;
}

// Objects leave the maps before the driver frees them, as another thread may get the same address at once.

void hooks::vkDestroyInstance(Call<PFN_vkDestroyInstance>& call, VkInstance instance,
                              const VkAllocationCallbacks* pAllocator) {
  liveObjects->instances.erase(dispatchKey(instance));
  call.next(instance, pAllocator);
  call.instance().handle = VK_NULL_HANDLE;
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  Device& device = call.device();
  const VkResult result = call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
  if (result != VK_SUCCESS) return result;
  device.handle = *pDevice;
  loadCommands(device);
  liveObjects->devices.insert(handleValue(device.handle), &device);
  liveObjects->devicesByKey.insert(dispatchKey(device.handle), &device);
  processServices().startFirstFrame();
  writeDeviceRecord(device);
  return result;
}

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* pAllocator) {
  call.device().state<Queues>().unregister();
  liveObjects->devices.erase(handleValue(device));
  liveObjects->devicesByKey.erase(dispatchKey(device));
  call.next(device, pAllocator);
  call.device().handle = VK_NULL_HANDLE;
}

void hooks::vkGetDeviceQueue(Call<PFN_vkGetDeviceQueue>& call, VkDevice device, uint32_t queueFamilyIndex,
                             uint32_t queueIndex, VkQueue* pQueue) {
  call.next(device, queueFamilyIndex, queueIndex, pQueue);
  if (pQueue == nullptr || !call.wentDown()) return;
  call.device().state<Queues>().add(call.device(), *pQueue, queueFamilyIndex, queueIndex);
}

void hooks::vkGetDeviceQueue2(Call<PFN_vkGetDeviceQueue2>& call, VkDevice device, const VkDeviceQueueInfo2* pQueueInfo,
                              VkQueue* pQueue) {
  call.next(device, pQueueInfo, pQueue);
  if (pQueueInfo == nullptr || pQueue == nullptr || !call.wentDown()) return;
  call.device().state<Queues>().add(call.device(), *pQueue, pQueueInfo->queueFamilyIndex, pQueueInfo->queueIndex);
}

}  // namespace strata::lifecycle
