#pragma once

#include <cstring>

#include "strata/objects/device.h"
#include "strata/support/handle_map.h"
#include "strata/support/immortal.h"
#include "strata/support/items.h"

namespace strata {

/// The dispatchable objects that this layer has seen created and not yet destroyed.
struct LiveObjects {
  /// By dispatch key, which an instance shares with its physical devices.
  HandleMap<Instance> instances;
  /// By handle, like the rest, so that a stale handle is never dereferenced.
  HandleMap<Device> devices;
  HandleMap<Queue> queues;
  HandleMap<CommandBuffer> commandBuffers;
  HandleMap<Device> devicesByKey;
};

extern constinit Immortal<LiveObjects> liveObjects;

/// The loader keeps a pointer to its dispatch table at the start of every dispatchable object.
inline uint64_t dispatchKey(const void* handle) {
  uintptr_t key = 0;
  if (handle != nullptr) std::memcpy(&key, handle, sizeof(key));
  return key;
}

inline Instance* findInstance(VkInstance handle) { return liveObjects->instances.find(dispatchKey(handle)); }
inline Instance* findInstance(VkPhysicalDevice handle) { return liveObjects->instances.find(dispatchKey(handle)); }
inline Device* findDevice(VkDevice handle) { return liveObjects->devices.find(handleValue(handle)); }
inline Queue* findQueue(VkQueue handle) { return liveObjects->queues.find(handleValue(handle)); }
inline CommandBuffer* findCommandBuffer(VkCommandBuffer handle) {
  return liveObjects->commandBuffers.find(handleValue(handle));
}

/// The device whose dispatch key an unknown, perhaps dangling, handle still carries. Slow.
Device* guessDevice(const void* handle);

}  // namespace strata
