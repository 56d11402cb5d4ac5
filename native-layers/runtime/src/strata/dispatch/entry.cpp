#include "strata/dispatch/entry.h"

#include "modules/arrival.h"

namespace strata {

PFN_vkVoidFunction routeUnknownHandle(CallContext& call, VkObjectType type, const void* handle) {
  const bool onInstance = type == VK_OBJECT_TYPE_INSTANCE || type == VK_OBJECT_TYPE_PHYSICAL_DEVICE;
  Device* device = onInstance ? nullptr : guessDevice(handle);
  if (device != nullptr) call.bind(*device);
  // Destroying a null instance or device is valid, and does nothing.
  const bool destroysNothing =
      handle == nullptr && (call.command() == Command::vkDestroyInstance || call.command() == Command::vkDestroyDevice);
  if (!destroysNothing) arrival::events::onUnknownHandle(call, type, handleValue(handle));
  return device != nullptr ? device->next.at(call.command()) : nullptr;
}

}  // namespace strata
