// What a surface offers. A query that fails, as it does once the surface is lost, gives no verdict.
#include <algorithm>

#include "resources/answer.h"
#include "rules/resources/swapchains.h"
#include "strata/modules/objects/swapchain_images.h"

namespace strata::rules {
namespace {

template <typename Item, typename Query, typename Test>
bool offers(Context& c, VkSurfaceKHR surface, Query query, Test test) {
  VkPhysicalDevice physicalDevice = c.call.device().physicalDevice;
  uint32_t count = 0;
  if (query == nullptr || query(physicalDevice, surface, &count, nullptr) != VK_SUCCESS) return c.doubt<bool>();
  std::vector<Item> all(count);
  if (query(physicalDevice, surface, &count, all.data()) != VK_SUCCESS) return c.doubt<bool>();
  all.resize(count);
  return std::ranges::any_of(all, test);
}

}  // namespace

const VkSurfaceCapabilitiesKHR* surfaceCapabilities(Context& c, VkSurfaceKHR surface) {
  const auto query = c.call.instance().next.vkGetPhysicalDeviceSurfaceCapabilitiesKHR;
  VkSurfaceCapabilitiesKHR capabilities{};
  if (query == nullptr || query(c.call.device().physicalDevice, surface, &capabilities) != VK_SUCCESS) return nullptr;
  return answer(capabilities);
}

bool surfaceHasFormat(Context& c, VkSurfaceKHR surface, VkFormat format, VkColorSpaceKHR colorSpace) {
  return offers<VkSurfaceFormatKHR>(
      c, surface, c.call.instance().next.vkGetPhysicalDeviceSurfaceFormatsKHR, [&](const VkSurfaceFormatKHR& each) {
        // Old drivers say "any" this way.
        return (each.format == format || each.format == VK_FORMAT_UNDEFINED) && each.colorSpace == colorSpace;
      });
}

bool surfaceHasPresentMode(Context& c, VkSurfaceKHR surface, VkPresentModeKHR mode) {
  return offers<VkPresentModeKHR>(c, surface, c.call.instance().next.vkGetPhysicalDeviceSurfacePresentModesKHR,
                                  [&](VkPresentModeKHR each) { return each == mode; });
}

bool supportsImagesOf(Context& c, const VkSwapchainCreateInfoKHR& info) {
  // The usage may then be that of another format.
  if ((info.flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR) != 0) return true;
  VkImageFormatProperties most{};
  const VkResult result = c.call.instance().next.vkGetPhysicalDeviceImageFormatProperties(
      c.call.device().physicalDevice, info.imageFormat, VK_IMAGE_TYPE_2D, VK_IMAGE_TILING_OPTIMAL, info.imageUsage,
      objects::imageFlagsOf(info.flags), &most);
  if (result != VK_SUCCESS) return result != VK_ERROR_FORMAT_NOT_SUPPORTED;
  return info.imageExtent.width <= most.maxExtent.width && info.imageExtent.height <= most.maxExtent.height &&
         info.imageArrayLayers <= most.maxArrayLayers;
}

bool canPresentTo(Context& c, VkSurfaceKHR surface) {
  const auto query = c.call.instance().next.vkGetPhysicalDeviceSurfaceSupportKHR;
  for (uint32_t family = 0; family < c.queueFamilies().size(); ++family) {
    VkBool32 isSupported = VK_FALSE;
    if (query == nullptr || query(c.call.device().physicalDevice, family, surface, &isSupported) != VK_SUCCESS) {
      return c.doubt<bool>();
    }
    if (isSupported != VK_FALSE) return true;
  }
  return false;
}

}  // namespace strata::rules
