#include "modules/creation.h"

#include <algorithm>

#include "creation/checks.h"
#include "creation/tables.h"
#include "strata/modules/objects/store.h"

namespace strata::creation {
namespace {

template <typename Info>
void checkExtensions(CallContext& call, const Info& info, uint32_t apiVersion) {
  const auto names = items(info.ppEnabledExtensionNames, info.enabledExtensionCount);
  const auto isUnknown = [](const char* name) { return findExtension(textOf(name)) == Extension::none; };
  objects::storeOf(call).mayMissObjects = apiVersion > kLatestVersion || std::ranges::any_of(names, isUnknown);
  // A newer version may include any extension.
  if (apiVersion <= kLatestVersion) checkDependencies(call, names);
}

}  // namespace

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  checkExtensions(call, *pCreateInfo, call.instance().apiVersion);
  warnOfKhronosModes(call.instance(), *pCreateInfo);
  return call.next(pCreateInfo, pAllocator, pInstance);
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  checkExtensions(call, *pCreateInfo, call.device().apiVersion);
  checkFeatures(call, *pCreateInfo);
  return call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
}

}  // namespace strata::creation
