#include "compression.h"
#include "device_request.h"
#include "hooks.h"

namespace strata {

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  // Compression control builds on it.
  constexpr Extension kQueries = Extension::KHR_get_physical_device_properties2;
  Instance& instance = call.instance();
  if (!forcesCompression(instance) || instance.has(kQueries)) return call.next(pCreateInfo, pAllocator, pInstance);

  const auto listed = items(pCreateInfo->ppEnabledExtensionNames, pCreateInfo->enabledExtensionCount);
  std::vector<const char*> names(listed.begin(), listed.end());
  names.push_back(infoOf(kQueries).name);
  instance.addedExtensions.add(kQueries);
  VkInstanceCreateInfo info = *pCreateInfo;
  info.enabledExtensionCount = static_cast<uint32_t>(names.size());
  info.ppEnabledExtensionNames = names.data();
  return call.next(&info, pAllocator, pInstance);
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  using Robustness = Settings::RobustBufferAccessChoice;
  DeviceRequest request(call.device(), *pCreateInfo);
  const Robustness robustness = settings(call).robustBufferAccess;
  if (robustness != Robustness::unchanged) request.forceRobustness(robustness == Robustness::on);
  requestCompressionControl(call.device(), request);
  return call.next(physicalDevice, request.get(), pAllocator, pDevice);
}

}  // namespace strata
