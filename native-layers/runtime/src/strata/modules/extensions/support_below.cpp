#include "strata/modules/extensions/support_below.h"

#include <map>

#include "strata/support/chain_editor.h"
#include "strata/support/enumerate.h"

namespace strata::extensions {
namespace {

struct KnownSupport {
  std::mutex mutex;
  std::map<VkPhysicalDevice, SupportBelow> byDevice;
};

// The loader adds the extensions in an implicit layer's manifest to the driver's list, so a listed extension may be
// this layer's own. A true implementation also has the extension's first feature.
bool isImplementedBelow(const Instance& instance, VkPhysicalDevice physicalDevice, const ProvidedExtension& provided) {
  return provided.features.empty() || chainedFeatureQuery(instance) == nullptr ||
         supportsFeature(instance, physicalDevice, provided.features.front());
}

SupportBelow ask(const Instance& instance, VkPhysicalDevice physicalDevice) {
  std::vector<VkExtensionProperties> listed;
  enumerateAll(listed, [&](uint32_t* count, VkExtensionProperties* extensions) {
    return instance.next.vkEnumerateDeviceExtensionProperties(physicalDevice, nullptr, count, extensions);
  });
  SupportBelow support;
  for (const VkExtensionProperties& properties : listed) {
    const Extension extension = findExtension(properties.extensionName);
    if (extension != Extension::none) support.extensions.add(extension);
  }
  for (const ProvidedExtension& provided : kLayer.providedExtensions) {
    if (!infoOf(provided.extension).device) continue;
    if (!support.extensions.contains(provided.extension) || !isImplementedBelow(instance, physicalDevice, provided)) {
      support.emulated.add(provided.extension);
    }
  }
  return support;
}

}  // namespace

const SupportBelow& supportBelow(Instance& instance, VkPhysicalDevice physicalDevice) {
  auto& known = instance.state<KnownSupport>();
  const std::lock_guard lock(known.mutex);
  const auto found = known.byDevice.find(physicalDevice);
  if (found != known.byDevice.end()) return found->second;
  return known.byDevice[physicalDevice] = ask(instance, physicalDevice);
}

PFN_vkGetPhysicalDeviceFeatures2 chainedFeatureQuery(const Instance& instance) {
  if (instance.apiVersion >= VK_API_VERSION_1_1) return instance.next.vkGetPhysicalDeviceFeatures2;
  return instance.has(Extension::KHR_get_physical_device_properties2) ? instance.next.vkGetPhysicalDeviceFeatures2KHR
                                                                      : nullptr;
}

bool supportsFeature(const Instance& instance, VkPhysicalDevice physicalDevice, FeatureField field) {
  auto features = makeStruct<VkPhysicalDeviceFeatures2>();
  if (field.structure == features.sType) {
    instance.next.vkGetPhysicalDeviceFeatures(physicalDevice, &features.features);
    return valueOf(field, &features) != VK_FALSE;
  }
  const PFN_vkGetPhysicalDeviceFeatures2 query = chainedFeatureQuery(instance);
  if (query == nullptr) return false;
  Scratch scratch;
  const void* chain = nullptr;
  features.pNext = ChainEditor(scratch, chain).prepend(field.structure);
  query(physicalDevice, &features);
  return valueOf(field, features.pNext) != VK_FALSE;
}

}  // namespace strata::extensions
