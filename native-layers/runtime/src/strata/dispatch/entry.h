#pragma once

#include "strata/dispatch/call.h"
#include "strata/objects/live_objects.h"

namespace strata {

/// Tells the layer of a device, queue or command buffer that it does not know, and returns where the call can go.
PFN_vkVoidFunction routeUnknownHandle(CallContext& call, VkObjectType type, const void* handle);

namespace entry {

template <typename Object>
bool bindFound(CallContext& call, Object* object) {
  if (object != nullptr) call.bind(*object);
  return object != nullptr;
}

inline bool bind(CallContext& call, VkInstance handle) { return bindFound(call, findInstance(handle)); }
inline bool bind(CallContext& call, VkPhysicalDevice handle) { return bindFound(call, findInstance(handle)); }
inline bool bind(CallContext& call, VkDevice handle) { return bindFound(call, findDevice(handle)); }
inline bool bind(CallContext& call, VkQueue handle) { return bindFound(call, findQueue(handle)); }
inline bool bind(CallContext& call, VkCommandBuffer handle) { return bindFound(call, findCommandBuffer(handle)); }

constexpr VkObjectType typeOf(VkInstance) { return VK_OBJECT_TYPE_INSTANCE; }
constexpr VkObjectType typeOf(VkPhysicalDevice) { return VK_OBJECT_TYPE_PHYSICAL_DEVICE; }
constexpr VkObjectType typeOf(VkDevice) { return VK_OBJECT_TYPE_DEVICE; }
constexpr VkObjectType typeOf(VkQueue) { return VK_OBJECT_TYPE_QUEUE; }
constexpr VkObjectType typeOf(VkCommandBuffer) { return VK_OBJECT_TYPE_COMMAND_BUFFER; }

}  // namespace entry

/// The function that the layer hands out for a hooked command.
template <Command kCommand, const auto& kHooks, typename Result, typename First, typename... Rest>
VKAPI_ATTR Result VKAPI_CALL enter(First first, Rest... rest) {
  using ThisCall = Call<Result(VKAPI_PTR*)(First, Rest...)>;
  ThisCall call(kCommand, kHooks);
  if constexpr (std::is_same_v<First, const VkInstanceCreateInfo*>) {
    return call.next(first, rest...);
  } else {
    if (entry::bind(call, first)) [[likely]] {
      constexpr bool kOnInstance = std::is_same_v<First, VkInstance> || std::is_same_v<First, VkPhysicalDevice>;
      call.setBelow((kOnInstance ? call.instance().next : call.device().next).at(kCommand));
    } else {
      call = ThisCall(kCommand, &kHooks[std::size(kHooks) - 1]);
      call.setBelow(routeUnknownHandle(call, entry::typeOf(first), first));
    }
    return call.next(first, rest...);
  }
}

/// `enter` for one command, with its signature deduced from `Function`.
template <typename Function, Command kCommand, const auto& kHooks>
inline constexpr Function kEntry = &enter<kCommand, kHooks>;

}  // namespace strata
