#include "rules/resources/tracked-facts.h"

#include <algorithm>

#include "objects/for_rules.h"
#include "resources/memory_state.h"

namespace strata::rules {
namespace {

resources::MemoryState& memoryState(Context& c) { return c.call.device().state<resources::MemoryState>(); }

bool hasLiveBinding(Context& c, const objects::Object& resource) {
  const resources::Binding* binding = memoryState(c).bindings.find(resource);
  return binding != nullptr && !binding->memory.wasDestroyed();
}

bool wasBound(Context& c, const objects::Object* resource, VkImageAspectFlags planes) {
  if (resource == nullptr) return false;
  const resources::Binding* binding = memoryState(c).bindings.find(*resource);
  return resource->retrieved || (binding != nullptr && (binding->planes & planes) != 0);
}

}  // namespace

bool bufferHasMemory(Context& c, VkBuffer buffer) {
  const auto* object = findObject(c, buffer);
  return object == nullptr || (object->info.flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT) != 0 ||
         hasLiveBinding(c, *object);
}

bool imageHasMemory(Context& c, VkImage image) {
  const auto* object = findObject(c, image);
  return object == nullptr || object->retrieved || (object->info.flags & VK_IMAGE_CREATE_SPARSE_BINDING_BIT) != 0 ||
         hasLiveBinding(c, *object);
}

bool bufferWasBound(Context& c, VkBuffer buffer) { return wasBound(c, findObject(c, buffer), resources::kAllPlanes); }

bool imageWasBound(Context& c, VkImage image, uint32_t plane) {
  return wasBound(c, findObject(c, image), plane != 0 ? plane : resources::kAllPlanes);
}

const VkMappedMemoryRange* currentMapping(Context& c, VkDeviceMemory memory) {
  // A later registry knows this extension, whose commands are not followed.
  static const Extension kOtherWayToMap = findExtension("VK_KHR_map_memory2");
  if (kOtherWayToMap != Extension::none && c.has(kOtherWayToMap)) return c.doubt<const VkMappedMemoryRange*>();
  const auto* object = findObject(c, memory);
  const VkMappedMemoryRange* mapping = object != nullptr ? memoryState(c).mappings.find(*object) : nullptr;
  return mapping != nullptr && mapping->size != 0 ? mapping : nullptr;
}

uint64_t liveAllocations(Context& c) { return std::max<int64_t>(memoryState(c).allocationCount, 0); }

uint64_t liveSamplers(Context& c) { return std::max<int64_t>(memoryState(c).samplerCount, 0); }

const VkDeviceCreateInfo* ownDeviceInfo(Context& c) { return infoAs<VkDeviceCreateInfo>(c, c.call.device().handle); }

}  // namespace strata::rules
