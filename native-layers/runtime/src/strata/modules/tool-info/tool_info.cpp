#include "modules/tool_info.h"

#include "strata/dispatch/introspection.h"
#include "strata/layer_description.h"

namespace strata::tool_info {
namespace {

void describeThisLayer(VkPhysicalDeviceToolPropertiesEXT& tool) {
  setText(tool.name, std::string("vkstrata ") + kLayer.name);
  setText(tool.version, kLayer.registryRelease);
  setText(tool.description, kLayer.description);
  setText(tool.layer, kLayer.vulkanName);
  tool.purposes = kLayer.toolPurposes;
}

}  // namespace

VkResult hooks::vkGetPhysicalDeviceToolPropertiesEXT(Call<PFN_vkGetPhysicalDeviceToolPropertiesEXT>& call,
                                                     VkPhysicalDevice physicalDevice, uint32_t* pToolCount,
                                                     VkPhysicalDeviceToolPropertiesEXT* pToolProperties) {
  if (pToolCount == nullptr) return call.next(physicalDevice, pToolCount, pToolProperties);
  const bool fills = pToolProperties != nullptr;
  if (fills && *pToolCount == 0) return VK_INCOMPLETE;

  // This layer takes the first element, and those below share the rest.
  uint32_t below = 0;
  VkResult result = call.existsBelow() ? call.next(physicalDevice, &below, nullptr) : VK_SUCCESS;
  if (result >= 0 && fills && below > 0) {
    below = *pToolCount - 1;
    result = below > 0 ? call.next(physicalDevice, &below, pToolProperties + 1) : VK_INCOMPLETE;
  }
  if (result < 0) return result;
  if (fills) describeThisLayer(*pToolProperties);
  *pToolCount = below + 1;
  return result;
}

}  // namespace strata::tool_info
