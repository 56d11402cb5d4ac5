#include "handles.h"

#include "steps.h"

namespace strata::wrapping {
namespace {

/// Releases the handles that an instance or a device takes with it.
struct Owner {
  ~Owner() { handles->release(VK_OBJECT_TYPE_UNKNOWN, handle); }
  const uint64_t handle = handles->add(VK_OBJECT_TYPE_UNKNOWN, 0, 0);
};

}  // namespace

constinit Immortal<UniqueHandles> handles;

uint64_t unwrapAny(VkObjectType type, uint64_t handle) {
  const uint64_t value = handles->unwrap(handle);
  return value != 0 || isWrapped(type) ? value : handle;
}

uint64_t ownerOf(const CallContext& call) {
  Device* device = call.deviceIfAny();
  return (device != nullptr ? device->state<Owner>() : call.instance().state<Owner>()).handle;
}

uint64_t ownerOf(const CallContext& call, VkPhysicalDevice physicalDevice) {
  return handles->findOrAdd(VK_OBJECT_TYPE_PHYSICAL_DEVICE, handleValue(physicalDevice), ownerOf(call));
}

}  // namespace strata::wrapping
