#include "strata/objects/live_objects.h"

#include "platform/memory.h"

namespace strata {

constinit Immortal<LiveObjects> liveObjects;

Device* guessDevice(const void* handle) {
  uintptr_t key = 0;
  if (platform::copyReadable(&key, handle, sizeof(key)) != sizeof(key)) return nullptr;
  return liveObjects->devicesByKey.find(key);
}

}  // namespace strata
