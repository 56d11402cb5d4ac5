// The loader, the driver and any layer below name objects by the driver's values. So they get a callback of ours, which
// gives the program's callback the handles that the program knows.
#include <map>

#include "handles.h"
#include "hooks.h"
#include "steps.h"
#include "strata/modules/names/object_names.h"

namespace strata {
namespace wrapping {
namespace {

struct Callback {
  PFN_vkVoidFunction function;
  void* userData;
};

/// By handle. One that the program leaks stays here, because the loader still calls it after our vkDestroyInstance.
struct Callbacks {
  std::mutex mutex;
  std::map<uint64_t, std::unique_ptr<Callback>> byHandle;
};
Immortal<Callbacks> callbacks;

/// The objects of the message that the program itself is sending on this thread. They come back as they were given.
thread_local std::span<const VkDebugUtilsObjectNameInfoEXT> objectsSent;

uint64_t programsHandle(VkObjectType type, uint64_t value, size_t index) {
  if (index < objectsSent.size()) {
    const VkDebugUtilsObjectNameInfoEXT& sent = objectsSent[index];
    if (unwrapAny(sent.objectType, sent.objectHandle) == value) return sent.objectHandle;
  }
  try {
    const uint64_t handle = value != 0 && isWrapped(type) ? handles->findByDriverValue(type, value) : 0;
    return handle != 0 ? handle : value;
  } catch (const std::bad_alloc&) {
    return value;
  }
}

VKAPI_ATTR VkBool32 VKAPI_CALL relayMessage(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                            VkDebugUtilsMessageTypeFlagsEXT types,
                                            const VkDebugUtilsMessengerCallbackDataEXT* given, void* userData) {
  const Callback callback = *static_cast<const Callback*>(userData);
  VkDebugUtilsMessengerCallbackDataEXT data = *given;
  const auto named = items(given->pObjects, given->objectCount);
  const std::unique_ptr<VkDebugUtilsObjectNameInfoEXT[]> objects(
      named.empty() ? nullptr : new (std::nothrow) VkDebugUtilsObjectNameInfoEXT[named.size()]);
  for (size_t index = 0; objects != nullptr && index < named.size(); ++index) {
    objects[index] = named[index];
    objects[index].objectHandle = programsHandle(named[index].objectType, named[index].objectHandle, index);
    data.pObjects = objects.get();
  }
  const auto function = reinterpret_cast<PFN_vkDebugUtilsMessengerCallbackEXT>(callback.function);
  return function(severity, types, &data, callback.userData);
}

VKAPI_ATTR VkBool32 VKAPI_CALL relayReport(VkDebugReportFlagsEXT flags, VkDebugReportObjectTypeEXT type,
                                           uint64_t object, size_t location, int32_t code, const char* prefix,
                                           const char* text, void* userData) {
  const Callback callback = *static_cast<const Callback*>(userData);
  const auto function = reinterpret_cast<PFN_vkDebugReportCallbackEXT>(callback.function);
  const uint64_t handle = programsHandle(names::fromReportType(type), object, 0);
  return function(flags, type, handle, location, code, prefix, text, callback.userData);
}

template <typename ThisCall, typename Info, typename Function, typename Handle>
VkResult createRelayed(ThisCall& call, VkInstance instance, const Info* given, Function Info::*function, Function relay,
                       const VkAllocationCallbacks* allocator, Handle* handle) {
  if (given == nullptr || given->*function == nullptr || handle == nullptr) {
    return call.next(instance, given, allocator, handle);
  }
  auto callback =
      std::make_unique<Callback>(Callback{reinterpret_cast<PFN_vkVoidFunction>(given->*function), given->pUserData});
  // Made first, so that nothing can fail once the callback is in use.
  decltype(Callbacks::byHandle) entry;
  Info info = *given;
  info.*function = relay;
  info.pUserData = entry.emplace(0, std::move(callback)).first->second.get();
  const VkResult result = call.next(instance, &info, allocator, handle);
  if (result != VK_SUCCESS) return result;

  auto node = entry.extract(0);
  node.key() = handleValue(*handle);
  const std::lock_guard lock(callbacks->mutex);
  callbacks->byHandle.insert(std::move(node));
  return result;
}

template <typename Handle>
void forgetCallback(Handle handle) {
  // After a destruction as the wrong type, it is still in use.
  if (unwrap(handle) != VK_NULL_HANDLE) return;
  const std::lock_guard lock(callbacks->mutex);
  callbacks->byHandle.erase(handleValue(handle));
}

}  // namespace
}  // namespace wrapping

VkResult hooks::vkCreateDebugUtilsMessengerEXT(Call<PFN_vkCreateDebugUtilsMessengerEXT>& call, VkInstance instance,
                                               const VkDebugUtilsMessengerCreateInfoEXT* pCreateInfo,
                                               const VkAllocationCallbacks* pAllocator,
                                               VkDebugUtilsMessengerEXT* pMessenger) {
  return wrapping::createRelayed(call, instance, pCreateInfo, &VkDebugUtilsMessengerCreateInfoEXT::pfnUserCallback,
                                 &wrapping::relayMessage, pAllocator, pMessenger);
}

VkResult hooks::vkCreateDebugReportCallbackEXT(Call<PFN_vkCreateDebugReportCallbackEXT>& call, VkInstance instance,
                                               const VkDebugReportCallbackCreateInfoEXT* pCreateInfo,
                                               const VkAllocationCallbacks* pAllocator,
                                               VkDebugReportCallbackEXT* pCallback) {
  return wrapping::createRelayed(call, instance, pCreateInfo, &VkDebugReportCallbackCreateInfoEXT::pfnCallback,
                                 &wrapping::relayReport, pAllocator, pCallback);
}

void hooks::vkDestroyDebugUtilsMessengerEXT(Call<PFN_vkDestroyDebugUtilsMessengerEXT>& call, VkInstance instance,
                                            VkDebugUtilsMessengerEXT messenger,
                                            const VkAllocationCallbacks* pAllocator) {
  call.next(instance, messenger, pAllocator);
  wrapping::forgetCallback(messenger);
}

void hooks::vkDestroyDebugReportCallbackEXT(Call<PFN_vkDestroyDebugReportCallbackEXT>& call, VkInstance instance,
                                            VkDebugReportCallbackEXT callback,
                                            const VkAllocationCallbacks* pAllocator) {
  call.next(instance, callback, pAllocator);
  wrapping::forgetCallback(callback);
}

void hooks::vkSubmitDebugUtilsMessageEXT(Call<PFN_vkSubmitDebugUtilsMessageEXT>& call, VkInstance instance,
                                         VkDebugUtilsMessageSeverityFlagBitsEXT messageSeverity,
                                         VkDebugUtilsMessageTypeFlagsEXT messageTypes,
                                         const VkDebugUtilsMessengerCallbackDataEXT* pCallbackData) {
  if (pCallbackData != nullptr) wrapping::objectsSent = items(pCallbackData->pObjects, pCallbackData->objectCount);
  call.next(instance, messageSeverity, messageTypes, pCallbackData);
  wrapping::objectsSent = {};
}

void hooks::vkDebugReportMessageEXT(Call<PFN_vkDebugReportMessageEXT>& call, VkInstance instance,
                                    VkDebugReportFlagsEXT flags, VkDebugReportObjectTypeEXT objectType, uint64_t object,
                                    size_t location, int32_t messageCode, const char* pLayerPrefix,
                                    const char* pMessage) {
  const VkDebugUtilsObjectNameInfoEXT sent{.objectType = names::fromReportType(objectType), .objectHandle = object};
  wrapping::objectsSent = {&sent, 1};
  call.next(instance, flags, objectType, object, location, messageCode, pLayerPrefix, pMessage);
  wrapping::objectsSent = {};
}

}  // namespace strata
