#include "modules/messages.h"

#include "platform/exit.h"
#include "strata/modules/messages/callbacks.h"
#include "strata/modules/messages/log.h"
#include "strata/modules/messages/repeats.h"

namespace strata::messages {
namespace {

void finishCounts(Instance& instance) { instance.state<Repeats>().finish(instance); }

/// Many programs exit without destroying their instance.
void finishCountsAtExit() {
  if (platform::areOtherThreadsGone()) return;
  try {
    for (Instance* instance : liveObjects->instances.values()) finishCounts(*instance);
  } catch (...) {
    reportException("the count of repeated messages");
  }
}

template <typename Function, typename Info, typename Handle>
VkResult createCallback(Call<Function>& call, VkInstance instance, const Info* info,
                        const VkAllocationCallbacks* allocator, Handle* handle) {
  const VkResult result = call.next(instance, info, allocator, handle);
  if (result == VK_SUCCESS && info != nullptr && handle != nullptr) {
    call.instance().template state<Callbacks>().add(handleValue(*handle), *info);
  }
  return result;
}

}  // namespace

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  Instance& instance = call.instance();
  instance.state<Callbacks>().addChained(pCreateInfo->pNext);
  // Opened now, so that a clean run leaves an empty log and not the last run's.
  instance.state<Log>();
  [[maybe_unused]] static const bool isRegistered = (platform::onExit(finishCountsAtExit), true);
  const VkResult result = call.next(pCreateInfo, pAllocator, pInstance);
  if (result != VK_SUCCESS) finishCounts(instance);
  return result;
}

void hooks::vkDestroyInstance(Call<PFN_vkDestroyInstance>& call, VkInstance instance,
                              const VkAllocationCallbacks* pAllocator) {
  call.next(instance, pAllocator);
  finishCounts(call.instance());
}

VkResult hooks::vkCreateDebugUtilsMessengerEXT(Call<PFN_vkCreateDebugUtilsMessengerEXT>& call, VkInstance instance,
                                               const VkDebugUtilsMessengerCreateInfoEXT* pCreateInfo,
                                               const VkAllocationCallbacks* pAllocator,
                                               VkDebugUtilsMessengerEXT* pMessenger) {
  return createCallback(call, instance, pCreateInfo, pAllocator, pMessenger);
}

void hooks::vkDestroyDebugUtilsMessengerEXT(Call<PFN_vkDestroyDebugUtilsMessengerEXT>& call, VkInstance instance,
                                            VkDebugUtilsMessengerEXT messenger,
                                            const VkAllocationCallbacks* pAllocator) {
  call.next(instance, messenger, pAllocator);
  if (call.wentDown()) {
    call.instance().state<Callbacks>().remove(VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT, handleValue(messenger));
  }
}

VkResult hooks::vkCreateDebugReportCallbackEXT(Call<PFN_vkCreateDebugReportCallbackEXT>& call, VkInstance instance,
                                               const VkDebugReportCallbackCreateInfoEXT* pCreateInfo,
                                               const VkAllocationCallbacks* pAllocator,
                                               VkDebugReportCallbackEXT* pCallback) {
  return createCallback(call, instance, pCreateInfo, pAllocator, pCallback);
}

void hooks::vkDestroyDebugReportCallbackEXT(Call<PFN_vkDestroyDebugReportCallbackEXT>& call, VkInstance instance,
                                            VkDebugReportCallbackEXT callback,
                                            const VkAllocationCallbacks* pAllocator) {
  call.next(instance, callback, pAllocator);
  if (call.wentDown()) {
    call.instance().state<Callbacks>().remove(VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT, handleValue(callback));
  }
}

void hooks::onFrameEnd(Queue& queue, uint64_t frame) { queue.device.instance.state<Repeats>().captureHidden(); }

}  // namespace strata::messages
