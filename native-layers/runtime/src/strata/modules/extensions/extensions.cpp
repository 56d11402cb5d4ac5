#include "modules/extensions.h"

#include <algorithm>

#include "strata/dispatch/introspection.h"
#include "strata/modules/extensions/device_needs.h"
#include "strata/support/enumerate.h"

namespace strata::extensions {
namespace {

/// Most device extensions, and every chained feature, build on this one in Vulkan 1.0.
bool needsChainedQueries() {
  const auto onDevice = [](const NeededExtension& needed) { return infoOf(needed.extension).device; };
  const auto chained = [](const NeededFeature& feature) { return feature.version != VK_API_VERSION_1_0; };
  return std::any_of(kLayer.neededExtensions.begin(), kLayer.neededExtensions.end(), onDevice) ||
         std::any_of(kLayer.neededFeatures.begin(), kLayer.neededFeatures.end(), chained);
}

// A layer cannot ask which instance extensions exist below it. The loader gives each driver only those that it has.
void addInstanceExtension(Instance& instance, Extension extension, std::vector<const char*>& names) {
  if (infoOf(extension).device || instance.has(extension)) return;
  for (const ExtensionRequirement& requirement : infoOf(extension).requirements) {
    if (requirement.version > instance.apiVersion) continue;
    for (const Extension other : requirement.extensions) addInstanceExtension(instance, other, names);
    names.push_back(infoOf(extension).name);
    instance.addedExtensions.add(extension);
    return;
  }
}

}  // namespace

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  Instance& instance = call.instance();
  const auto listed = items(pCreateInfo->ppEnabledExtensionNames, pCreateInfo->enabledExtensionCount);
  std::vector<const char*> names(listed.begin(), listed.end());
  if (needsChainedQueries()) addInstanceExtension(instance, Extension::KHR_get_physical_device_properties2, names);
  for (const NeededExtension& needed : kLayer.neededExtensions) addInstanceExtension(instance, needed.extension, names);

  VkInstanceCreateInfo info = *pCreateInfo;
  info.enabledExtensionCount = static_cast<uint32_t>(names.size());
  info.ppEnabledExtensionNames = names.data();
  return call.next(&info, pAllocator, pInstance);
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  const AmendedDeviceInfo info(call.device(), *pCreateInfo);
  return call.next(physicalDevice, info.get(), pAllocator, pDevice);
}

VkResult hooks::vkEnumerateDeviceExtensionProperties(Call<PFN_vkEnumerateDeviceExtensionProperties>& call,
                                                     VkPhysicalDevice physicalDevice, const char* pLayerName,
                                                     uint32_t* pPropertyCount, VkExtensionProperties* pProperties) {
  const std::vector<VkExtensionProperties> own = providedExtensionProperties(true);
  if (textOf(pLayerName) == kLayer.vulkanName) {
    return answerEnumeration<VkExtensionProperties>(own, pPropertyCount, pProperties);
  }
  if (!textOf(pLayerName).empty()) return call.next(physicalDevice, pLayerName, pPropertyCount, pProperties);

  std::vector<VkExtensionProperties> all;
  const VkResult result = enumerateAll(all, [&](uint32_t* count, VkExtensionProperties* extensions) {
    return call.next(physicalDevice, nullptr, count, extensions);
  });
  if (result < 0) return result;
  for (const VkExtensionProperties& extension : own) {
    const auto same = [&](const auto& other) { return textOf(other.extensionName) == extension.extensionName; };
    if (std::none_of(all.begin(), all.end(), same)) all.push_back(extension);
  }
  return answerEnumeration<VkExtensionProperties>(all, pPropertyCount, pProperties);
}

void hooks::vkGetPhysicalDeviceFeatures2(Call<PFN_vkGetPhysicalDeviceFeatures2>& call, VkPhysicalDevice physicalDevice,
                                         VkPhysicalDeviceFeatures2* pFeatures) {
  call.next(physicalDevice, pFeatures);
  if (pFeatures == nullptr) return;
  const ExtensionSet& emulated = supportBelow(call.instance(), physicalDevice).emulated;
  for (const ProvidedExtension& provided : kLayer.providedExtensions) {
    if (!emulated.contains(provided.extension)) continue;
    for (const FeatureField field : provided.features) {
      if (const void* structure = findInChain(pFeatures->pNext, field.structure)) valueOf(field, structure) = VK_TRUE;
    }
  }
}

}  // namespace strata::extensions
