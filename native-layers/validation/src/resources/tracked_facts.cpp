#include "rules/resources/tracked-facts.h"

#include <algorithm>

#include "resources/memory_state.h"
#include "strata/modules/rules/tracked_objects.h"

namespace strata::rules {
namespace {

resources::MemoryState& memoryState(Context& c) { return c.call.device().state<resources::MemoryState>(); }

bool hasLiveBinding(const objects::Object& resource) {
  const resources::Binding* binding = resource.notes.find<resources::Binding>();
  return binding != nullptr && !binding->memory.wasDestroyed();
}

bool wasBound(const objects::Object* resource, VkImageAspectFlags planes) {
  if (resource == nullptr) return false;
  const resources::Binding* binding = resource->notes.find<resources::Binding>();
  return resource->retrieved || (binding != nullptr && (binding->planes & planes) != 0);
}

}  // namespace

bool bufferHasMemory(Context& c, VkBuffer buffer) {
  const auto* object = findObject(c, buffer);
  return object == nullptr || (object->info.flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT) != 0 ||
         hasLiveBinding(*object);
}

bool imageHasMemory(Context& c, VkImage image) {
  const auto* object = findObject(c, image);
  return object == nullptr || object->retrieved || (object->info.flags & VK_IMAGE_CREATE_SPARSE_BINDING_BIT) != 0 ||
         hasLiveBinding(*object);
}

bool bufferWasBound(Context& c, VkBuffer buffer) { return wasBound(findObject(c, buffer), resources::kAllPlanes); }

bool imageWasBound(Context& c, VkImage image, uint32_t plane) {
  return wasBound(findObject(c, image), plane != 0 ? plane : resources::kAllPlanes);
}

const VkMappedMemoryRange* currentMapping(Context& c, VkDeviceMemory memory) {
  // A later registry knows this extension, whose commands are not followed.
  static const Extension kOtherWayToMap = findExtension("VK_KHR_map_memory2");
  if (kOtherWayToMap != Extension::none && c.has(kOtherWayToMap)) return c.doubt<const VkMappedMemoryRange*>();
  const auto* object = findObject(c, memory);
  const VkMappedMemoryRange* mapping = object != nullptr ? object->notes.find<resources::Mapping>() : nullptr;
  return mapping != nullptr && mapping->size != 0 ? mapping : nullptr;
}

uint64_t liveAllocations(Context& c) { return std::max<int64_t>(memoryState(c).allocationCount, 0); }

uint64_t liveSamplers(Context& c) { return std::max<int64_t>(memoryState(c).samplerCount, 0); }

uint64_t liveCustomBorders(Context& c) { return std::max<int64_t>(memoryState(c).customBorderCount, 0); }

const VkDeviceCreateInfo* ownDeviceInfo(Context& c) { return infoAs<VkDeviceCreateInfo>(c, c.call.device().handle); }

}  // namespace strata::rules
