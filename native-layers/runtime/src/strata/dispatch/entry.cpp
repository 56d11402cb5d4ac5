#include "strata/dispatch/entry.h"

#include "modules/arrival.h"

namespace strata::entry {
namespace {

/// Tells the layer of a handle that it does not know, and finds where the call can still go.
[[gnu::cold]] bool routeUnknown(CallContext& call, VkObjectType type, const void* handle) {
  const bool onInstance = type == VK_OBJECT_TYPE_INSTANCE || type == VK_OBJECT_TYPE_PHYSICAL_DEVICE;
  Device* device = onInstance ? nullptr : guessDevice(handle);
  if (device != nullptr) call.bind(*device);
  // Destroying a null instance or device is valid, and does nothing.
  const bool destroysNothing =
      handle == nullptr && (call.command() == Command::vkDestroyInstance || call.command() == Command::vkDestroyDevice);
  if (!destroysNothing) arrival::events::onUnknownHandle(call, type, handleValue(handle));
  if (device != nullptr) call.setBelow(device->next.at(call.command()));
  return false;
}

template <typename Object>
bool bindFound(CallContext& call, Object* object, VkObjectType type, const void* handle) {
  if (object == nullptr) return routeUnknown(call, type, handle);
  call.bind(*object);
  if constexpr (std::is_same_v<Object, Instance> || std::is_same_v<Object, Device>) {
    call.setBelow(object->next.at(call.command()));
  } else {
    call.setBelow(object->device.next.at(call.command()));
  }
  return true;
}

}  // namespace

bool bind(CallContext& call, VkInstance handle) {
  return bindFound(call, findInstance(handle), VK_OBJECT_TYPE_INSTANCE, handle);
}

bool bind(CallContext& call, VkPhysicalDevice handle) {
  return bindFound(call, findInstance(handle), VK_OBJECT_TYPE_PHYSICAL_DEVICE, handle);
}

bool bind(CallContext& call, VkDevice handle) {
  return bindFound(call, findDevice(handle), VK_OBJECT_TYPE_DEVICE, handle);
}

bool bind(CallContext& call, VkQueue handle) {
  return bindFound(call, findQueue(handle), VK_OBJECT_TYPE_QUEUE, handle);
}

bool bind(CallContext& call, VkCommandBuffer handle) {
  return bindFound(call, findCommandBuffer(handle), VK_OBJECT_TYPE_COMMAND_BUFFER, handle);
}

}  // namespace strata::entry
