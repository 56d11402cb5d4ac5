#include "strata/dispatch/introspection.h"

#include "strata/dispatch/call_context.h"
#include "strata/layer_description.h"
#include "strata/support/enumerate.h"
#include "strata/support/items.h"

namespace strata {

std::vector<VkExtensionProperties> providedExtensionProperties(bool device) {
  std::vector<VkExtensionProperties> all;
  for (const ProvidedExtension& provided : kLayer.providedExtensions) {
    const ExtensionInfo& info = infoOf(provided.extension);
    if (info.device != device) continue;
    all.push_back({.specVersion = info.specVersion});
    setText(all.back().extensionName, info.name);
  }
  return all;
}

VkResult enumerateOwnLayer(uint32_t* count, VkLayerProperties* layers) {
  VkLayerProperties layer{.specVersion = kLayer.apiVersion, .implementationVersion = 1};
  setText(layer.layerName, kLayer.vulkanName);
  setText(layer.description, kLayer.description);
  return answerEnumeration<VkLayerProperties>({&layer, 1}, count, layers);
}

VkResult enumerateOwnInstanceExtensions(const char* layerName, uint32_t* count, VkExtensionProperties* extensions) {
  if (textOf(layerName) != kLayer.vulkanName) return VK_ERROR_LAYER_NOT_PRESENT;
  try {
    return answerEnumeration<VkExtensionProperties>(providedExtensionProperties(false), count, extensions);
  } catch (const std::bad_alloc&) {
    return VK_ERROR_OUT_OF_HOST_MEMORY;
  }
}

}  // namespace strata
