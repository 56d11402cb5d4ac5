// The functions that rules/queues declares about surfaces and swapchains. A query that fails gives no verdict.
#include "queues/completion.h"
#include "queues/swapchain.h"
#include "rules/queues/presentation.h"
#include "strata/modules/objects/tracked.h"

namespace strata::rules {
namespace {

using queues::Swapchain;

template <typename Result, typename Ask>
Result askSwapchain(Context& c, VkSwapchainKHR handle, Ask ask) {
  const auto* swapchain = objects::findNote<Swapchain>(c.call, handle);
  if (swapchain == nullptr) return c.doubt<Result>();
  return queues::withProgress(c.call, [&](const queues::Progress&) { return static_cast<Result>(ask(*swapchain)); });
}

/// Null if it has been destroyed before its swapchain.
VkSurfaceKHR surfaceOf(Context& c, VkSwapchainKHR swapchain) {
  const objects::Store& store = objects::storeOf(c.call);
  const auto* tracked = objects::findSure(store, swapchain);
  return tracked != nullptr && store.find(tracked->info.surface) != nullptr ? tracked->info.surface : VK_NULL_HANDLE;
}

bool familyPresentsTo(Context& c, VkPhysicalDevice physicalDevice, uint32_t family, VkSurfaceKHR surface) {
  const auto query = c.call.instance().next.vkGetPhysicalDeviceSurfaceSupportKHR;
  VkBool32 isSupported = VK_FALSE;
  if (query == nullptr || surface == VK_NULL_HANDLE ||
      query(physicalDevice, family, surface, &isSupported) != VK_SUCCESS) {
    return c.doubt<bool>();
  }
  return isSupported != VK_FALSE;
}

}  // namespace

bool isRetired(Context& c, VkSwapchainKHR swapchain) {
  return askSwapchain<bool>(c, swapchain, [](const Swapchain& state) { return state.isRetired; });
}

uint32_t acquiredCountOf(Context& c, VkSwapchainKHR swapchain) {
  return askSwapchain<uint32_t>(c, swapchain, [](const Swapchain& state) {
    return state.isShared ? 0 : std::ranges::count_if(state.images, &Swapchain::Image::isAcquired);
  });
}

bool isAcquired(Context& c, VkSwapchainKHR swapchain, uint32_t index) {
  return askSwapchain<bool>(c, swapchain, [&](const Swapchain& state) {
    return index < state.images.size() && state.images[index].isAcquired;
  });
}

uint32_t imageCountOf(Context& c, VkSwapchainKHR swapchain) {
  auto* state = objects::findNote<Swapchain>(c.call, swapchain);
  if (state == nullptr) return c.doubt<uint32_t>();
  uint32_t count = state->imageCount;
  const Device& device = c.call.device();
  if (count == 0 && device.next.vkGetSwapchainImagesKHR(device.handle, swapchain, &count, nullptr) != VK_SUCCESS) {
    return c.doubt<uint32_t>();
  }
  return state->imageCount = count;
}

uint32_t minImageCountOf(Context& c, VkSwapchainKHR swapchain) {
  auto* state = objects::findNote<Swapchain>(c.call, swapchain);
  if (state == nullptr) return c.doubt<uint32_t>();
  if (state->minImageCount != 0) return state->minImageCount;
  const auto query = c.call.instance().next.vkGetPhysicalDeviceSurfaceCapabilitiesKHR;
  VkSurfaceKHR surface = surfaceOf(c, swapchain);
  VkSurfaceCapabilitiesKHR offered{};
  if (query == nullptr || surface == VK_NULL_HANDLE ||
      query(c.call.device().physicalDevice, surface, &offered) != VK_SUCCESS) {
    return c.doubt<uint32_t>();
  }
  return state->minImageCount = offered.minImageCount;
}

uint32_t swapchainCountOf(Context& c, VkSurfaceKHR surface) {
  const auto* state = objects::findNote<queues::Surface>(c.call, surface);
  return state != nullptr ? static_cast<uint32_t>(std::max(state->swapchainCount.load(), 0)) : 0;
}

bool queuePresentsTo(Context& c, VkSwapchainKHR swapchain) {
  auto* state = objects::findNote<Swapchain>(c.call, swapchain);
  const uint32_t family = c.call.queue().family;
  if (state == nullptr || family >= 64) return c.doubt<bool>();
  // Asking may take a round trip to the window system.
  const uint64_t bit = uint64_t{1} << family;
  if ((state->presentingFamilies & bit) != 0) return true;
  if (!familyPresentsTo(c, c.call.device().physicalDevice, family, surfaceOf(c, swapchain))) return false;
  state->presentingFamilies |= bit;
  return true;
}

uint32_t familyCountOf(Context& c, VkPhysicalDevice physicalDevice) {
  uint32_t count = 0;
  c.call.instance().next.vkGetPhysicalDeviceQueueFamilyProperties(physicalDevice, &count, nullptr);
  return count;
}

bool anyFamilyPresentsTo(Context& c, VkPhysicalDevice physicalDevice, VkSurfaceKHR surface) {
  const uint32_t count = familyCountOf(c, physicalDevice);
  for (uint32_t family = 0; family < count; ++family) {
    if (familyPresentsTo(c, physicalDevice, family, surface)) return true;
  }
  return false;
}

}  // namespace strata::rules
