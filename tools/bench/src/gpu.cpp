#include "gpu.h"

#include <bit>
#include <cstdio>
#include <cstdlib>

#include "strata/support/enumerate.h"
#include "vk/chain.h"

namespace strata::bench {
namespace {

VKAPI_ATTR VkBool32 VKAPI_CALL onError(VkDebugUtilsMessageSeverityFlagBitsEXT, VkDebugUtilsMessageTypeFlagsEXT,
                                       const VkDebugUtilsMessengerCallbackDataEXT* data, void*) {
  fail(data->pMessage);
}

constexpr VkDebugUtilsMessengerCreateInfoEXT kMessenger{
    .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
    .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
    .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
    .pfnUserCallback = onError};

}  // namespace

void fail(const std::string& reason) {
  std::fprintf(stderr, "%s\n", reason.c_str());
  std::_Exit(EXIT_FAILURE);
}

void Gpu::createInstance() {
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3};
  const char* extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
  const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                  .pApplicationInfo = &application,
                                  .enabledExtensionCount = 1,
                                  .ppEnabledExtensionNames = &extension};
  check(vkCreateInstance(&info, nullptr, &instance_));
  atEnd([this] { vkDestroyInstance(instance_, nullptr); });

  const auto create = reinterpret_cast<PFN_vkCreateDebugUtilsMessengerEXT>(
      vkGetInstanceProcAddr(instance_, "vkCreateDebugUtilsMessengerEXT"));
  const auto destroy = reinterpret_cast<PFN_vkDestroyDebugUtilsMessengerEXT>(
      vkGetInstanceProcAddr(instance_, "vkDestroyDebugUtilsMessengerEXT"));
  VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
  check(create(instance_, &kMessenger, nullptr, &messenger));
  atEnd([=, this] { destroy(instance_, messenger, nullptr); });
}

Gpu::Gpu() {
  createInstance();
  uint32_t count = 1;
  if (vkEnumeratePhysicalDevices(instance_, &count, &physicalDevice_) < 0 || count == 0) fail("there is no device");
  // Khronos' layer wants to have seen this.
  vkGetPhysicalDeviceQueueFamilyProperties(physicalDevice_, &count, nullptr);

  const float priority = 1;
  const VkDeviceQueueCreateInfo queues{
      .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
  const VkPhysicalDeviceTimelineSemaphoreFeatures timelines{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES, nullptr, VK_TRUE};
  const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .pNext = &timelines,
                                .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queues};
  check(vkCreateDevice(physicalDevice_, &info, nullptr, &device));
  atEnd([this] { vkDestroyDevice(device, nullptr); });
  vkGetDeviceQueue(device, 0, 0, &queue);
}

Gpu::~Gpu() {
  for (; !cleanups_.empty(); cleanups_.pop_back()) cleanups_.back()();
}

std::string Gpu::name() const {
  VkPhysicalDeviceProperties properties;
  vkGetPhysicalDeviceProperties(physicalDevice_, &properties);
  return properties.deviceName;
}

std::vector<std::string> Gpu::activeLayers() const {
  // Older releases of Khronos' layer answer only to the extension's name.
  const auto ask = reinterpret_cast<PFN_vkGetPhysicalDeviceToolProperties>(
      vkGetInstanceProcAddr(instance_, "vkGetPhysicalDeviceToolPropertiesEXT"));
  std::vector<VkPhysicalDeviceToolProperties> tools;
  check(enumerateAll(tools, [&](uint32_t* count, VkPhysicalDeviceToolProperties* out) {
    for (auto& tool : tools) tool = makeStruct<VkPhysicalDeviceToolProperties>();
    return ask(physicalDevice_, count, out);
  }));
  std::vector<std::string> layers(tools.size());
  for (size_t index = 0; index < tools.size(); ++index) layers[index] = tools[index].layer;
  return layers;
}

VkDeviceMemory Gpu::memory(const VkMemoryRequirements& requirements) {
  const VkMemoryAllocateInfo info{
      .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
      .allocationSize = requirements.size,
      .memoryTypeIndex = static_cast<uint32_t>(std::countr_zero(requirements.memoryTypeBits))};
  return make(vkAllocateMemory, vkFreeMemory, info);
}

VkCommandBuffer Gpu::commandBuffer() {
  const VkCommandPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                     .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
  const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                         .commandPool = make(vkCreateCommandPool, vkDestroyCommandPool, pool),
                                         .commandBufferCount = 1};
  VkCommandBuffer buffer = VK_NULL_HANDLE;
  check(vkAllocateCommandBuffers(device, &info, &buffer));
  return buffer;
}

}  // namespace strata::bench
