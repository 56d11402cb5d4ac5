// Commands and structs that the registry lacks take our handles to the driver, so their users are warned.
#include <string>

#include "hooks.h"
#include "strata/layer_description.h"
#include "strata/support/format.h"

namespace strata {
namespace {

void warnOf(std::string_view what) {
  warnOnce(
      formatText("the program turns on {}, which Vulkan {} lacks. Handles in newer commands and structs are not "
                 "unwrapped, and the driver may crash on them. Build the layer with a newer --registry.",
                 what, kLayer.registryRelease));
}

template <typename CreateInfo>
void warnOfUnknownExtensions(const CreateInfo& info) {
  std::string unknown;
  for (const char* name : items(info.ppEnabledExtensionNames, info.enabledExtensionCount)) {
    if (findExtension(textOf(name)) != Extension::none) continue;
    unknown.append(unknown.empty() ? "" : ", ").append(textOf(name));
  }
  if (!unknown.empty()) warnOf(unknown);
}

}  // namespace

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  const VkResult result = call.next(pCreateInfo, pAllocator, pInstance);
  if (result == VK_SUCCESS) warnOfUnknownExtensions(*pCreateInfo);
  return result;
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  const VkResult result = call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
  if (result != VK_SUCCESS) return result;
  warnOfUnknownExtensions(*pCreateInfo);
  const uint32_t version = call.device().apiVersion;
  if (version > kLayer.apiVersion) {
    warnOf(formatText("version {}.{}", VK_VERSION_MAJOR(version), VK_VERSION_MINOR(version)));
  }
  return result;
}

}  // namespace strata
