#pragma once

#include <windows.h>

#include <cstdio>
#include <cstdlib>

#define VK_STRATA_PROTOTYPES
#include "vk/vulkan.h"

#define CHECK(call) check(call, #call)

inline void check(VkResult result, const char* call) {
  if (result >= VK_SUCCESS) return;
  std::fprintf(stderr, "%s gave %d\n", call, result);
  std::exit(1);
}

/// A device and a window that it presents to. Only `close` cleans up, so that a scenario can leave that out.
struct Session {
  VkInstance instance{};
  VkPhysicalDevice gpu{};
  VkDevice device{};
  VkQueue queue{};
  VkCommandPool pool{};
  VkFence fence{};
  HWND window =
      CreateWindowW(L"STATIC", L"probe", WS_POPUP | WS_VISIBLE, 0, 0, 64, 64, nullptr, nullptr, nullptr, nullptr);
  VkSurfaceKHR surface{};
  VkSwapchainKHR swapchain{};

  Session() {
    const char* const extensions[] = {"VK_KHR_surface", "VK_KHR_win32_surface", "VK_KHR_swapchain"};
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_2};
    const VkInstanceCreateInfo instanceInfo{
        VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, nullptr, 0, &application, 0, nullptr, 2, extensions};
    CHECK(vkCreateInstance(&instanceInfo, nullptr, &instance));
    uint32_t count = 1;
    CHECK(vkEnumeratePhysicalDevices(instance, &count, &gpu));

    const float priority = 1;
    const VkDeviceQueueCreateInfo queueInfo{VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, 0, 1, &priority};
    const VkDeviceCreateInfo deviceInfo{
        VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, nullptr, 0, 1, &queueInfo, 0, nullptr, 1, &extensions[2]};
    CHECK(vkCreateDevice(gpu, &deviceInfo, nullptr, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);
    const VkCommandPoolCreateInfo poolInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    CHECK(vkCreateCommandPool(device, &poolInfo, nullptr, &pool));
    const VkFenceCreateInfo fenceInfo{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    CHECK(vkCreateFence(device, &fenceInfo, nullptr, &fence));
  }

  VkWin32SurfaceCreateInfoKHR surfaceInfo() const {
    return {VK_STRUCTURE_TYPE_WIN32_SURFACE_CREATE_INFO_KHR, nullptr, 0, GetModuleHandleW(nullptr), window};
  }

  template <typename Record>
  void submit(Record record) {
    const VkCommandBufferAllocateInfo wanted{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool,
                                             VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
    VkCommandBuffer commands{};
    CHECK(vkAllocateCommandBuffers(device, &wanted, &commands));
    const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK(vkBeginCommandBuffer(commands, &begin));
    record(commands);
    CHECK(vkEndCommandBuffer(commands));
    const VkSubmitInfo batch{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    CHECK(vkQueueSubmit(queue, 1, &batch, VK_NULL_HANDLE));
    CHECK(vkQueueWaitIdle(queue));
  }

  void present(int frames) {
    const VkWin32SurfaceCreateInfoKHR where = surfaceInfo();
    CHECK(vkCreateWin32SurfaceKHR(instance, &where, nullptr, &surface));
    if (!vkGetPhysicalDeviceWin32PresentationSupportKHR(gpu, 0)) CHECK(VK_ERROR_FEATURE_NOT_PRESENT);
    VkSurfaceCapabilitiesKHR limits{};
    CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &limits));
    const VkSwapchainCreateInfoKHR info{.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                        .surface = surface,
                                        .minImageCount = limits.minImageCount,
                                        .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
                                        .imageExtent = limits.currentExtent,
                                        .imageArrayLayers = 1,
                                        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                        .preTransform = limits.currentTransform,
                                        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                        .presentMode = VK_PRESENT_MODE_FIFO_KHR};
    CHECK(vkCreateSwapchainKHR(device, &info, nullptr, &swapchain));
    VkImage images[16];
    uint32_t count = 16;
    CHECK(vkGetSwapchainImagesKHR(device, swapchain, &count, images));

    for (int frame = 0; frame < frames; ++frame) {
      uint32_t index = 0;
      CHECK(vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, VK_NULL_HANDLE, fence, &index));
      CHECK(vkWaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX));
      CHECK(vkResetFences(device, 1, &fence));
      const VkImageMemoryBarrier ready{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                       .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
                                       .image = images[index],
                                       .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
      submit([&](VkCommandBuffer commands) {
        vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 0,
                             nullptr, 0, nullptr, 1, &ready);
      });
      const VkPresentInfoKHR shown{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, nullptr, 0, nullptr, 1, &swapchain, &index};
      CHECK(vkQueuePresentKHR(queue, &shown));
    }
  }

  void close() {
    CHECK(vkDeviceWaitIdle(device));
    vkDestroySwapchainKHR(device, swapchain, nullptr);
    vkDestroyFence(device, fence, nullptr);
    vkDestroyCommandPool(device, pool, nullptr);
    vkDestroyDevice(device, nullptr);
    if (surface != VK_NULL_HANDLE) vkDestroySurfaceKHR(instance, surface, nullptr);
    vkDestroyInstance(instance, nullptr);
    DestroyWindow(window);
  }
};
