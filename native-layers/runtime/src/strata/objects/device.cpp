#include "strata/objects/device.h"

#include <algorithm>

#include "strata/support/items.h"

namespace strata {
namespace {

bool isCoreIn(uint32_t apiVersion, Extension extension) {
  if (extension == Extension::none) return false;
  const ExtensionInfo& info = infoOf(extension);
  return info.promotedToVersion != 0 && info.promotedToVersion <= apiVersion && !info.optionalInCore;
}

}  // namespace

bool Instance::has(Extension extension) const {
  return programExtensions.contains(extension) || addedExtensions.contains(extension) ||
         (isCoreIn(apiVersion, extension) && !infoOf(extension).device);
}

Device::Device(Instance& parent, VkPhysicalDevice physical) : instance(parent), physicalDevice(physical) {
  instance.next.vkGetPhysicalDeviceProperties(physicalDevice, &properties);
  apiVersion = std::min(instance.apiVersion, majorMinor(properties.apiVersion));
}

bool Device::has(Extension extension) const {
  return programExtensions.contains(extension) || addedExtensions.contains(extension) ||
         isCoreIn(apiVersion, extension) || instance.has(extension);
}

bool Device::hasFeature(std::string_view name) const {
  return std::find(grantedFeatures.begin(), grantedFeatures.end(), name) != grantedFeatures.end();
}

VkResult Device::allocateCommandBuffers(const VkCommandBufferAllocateInfo& info, VkCommandBuffer* buffers) const {
  const VkResult result = next.vkAllocateCommandBuffers(handle, &info, buffers);
  if (result != VK_SUCCESS) return result;
  for (VkCommandBuffer buffer : items(buffers, info.commandBufferCount)) setLoaderData(handle, buffer);
  return VK_SUCCESS;
}

VkQueue Device::getQueue(uint32_t family, uint32_t index) const {
  VkQueue queue = VK_NULL_HANDLE;
  next.vkGetDeviceQueue(handle, family, index, &queue);
  if (queue != VK_NULL_HANDLE) setLoaderData(handle, queue);
  return queue;
}

}  // namespace strata
