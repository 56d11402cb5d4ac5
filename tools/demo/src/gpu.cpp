#include "gpu.h"

#include <cstring>
#include <stdexcept>
#include <string>

namespace strata::demo {
namespace {

constexpr const char* kNoDriver =
    "there is no Vulkan 1.1 device. Install your GPU's driver, or lavapipe (mesa-vulkan-drivers), which needs no GPU";

/// Calls a command that fills an array: once for the count, and once for the items.
template <typename Item, typename Command, typename... Arguments>
std::vector<Item> enumerate(Command command, Arguments... arguments) {
  uint32_t count = 0;
  command(arguments..., &count, nullptr);
  std::vector<Item> items(count);
  if (count > 0) command(arguments..., &count, items.data());
  items.resize(count);
  return items;
}

/// Higher is better, and 0 is unusable.
int rank(VkPhysicalDevice physicalDevice) {
  VkPhysicalDeviceProperties properties;
  vkGetPhysicalDeviceProperties(physicalDevice, &properties);
  if (properties.apiVersion < VK_API_VERSION_1_1) return 0;
  if (properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU) return 3;
  return properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU ? 1 : 2;
}

template <typename Command>
void load(VkInstance instance, const char* name, Command& command) {
  command = reinterpret_cast<Command>(vkGetInstanceProcAddr(instance, name));
}

}  // namespace

void check(VkResult result, const char* action) {
  if (result != VK_SUCCESS) throw std::runtime_error(std::string("cannot ") + action + ": " + enumText(result));
}

Gpu::Gpu() {
  createInstance();
  try {
    choosePhysicalDevice();
    createDevice();
  } catch (...) {
    vkDestroyInstance(instance_, nullptr);
    throw;
  }
}

Gpu::~Gpu() {
  vkDeviceWaitIdle(device_);
  for (; !owned_.empty(); owned_.pop_back()) owned_.back().destroy(device_, owned_.back().handle);
  vkDestroyDevice(device_, nullptr);
  vkDestroyInstance(instance_, nullptr);
}

void Gpu::createInstance() {
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .pApplicationName = "vkstrata-demo",
                                      .apiVersion = VK_API_VERSION_1_1};
  // The loader itself provides this extension.
  const char* const extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
  const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                  .pApplicationInfo = &application,
                                  .enabledExtensionCount = 1,
                                  .ppEnabledExtensionNames = &extension};
  const VkResult result = vkCreateInstance(&info, nullptr, &instance_);
  if (result == VK_ERROR_INCOMPATIBLE_DRIVER) throw std::runtime_error(kNoDriver);
  check(result, "create an instance");
  load(instance_, "vkSetDebugUtilsObjectNameEXT", setName_);
  load(instance_, "vkCmdBeginDebugUtilsLabelEXT", beginLabel_);
  load(instance_, "vkCmdEndDebugUtilsLabelEXT", endLabel_);
}

void Gpu::choosePhysicalDevice() {
  constexpr VkQueueFlags kNeeded = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
  int bestRank = 0;
  for (VkPhysicalDevice candidate : enumerate<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance_)) {
    const auto families = enumerate<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, candidate);
    const int candidateRank = rank(candidate);
    for (uint32_t family = 0; family < families.size() && candidateRank > bestRank; ++family) {
      if ((families[family].queueFlags & kNeeded) != kNeeded) continue;
      bestRank = candidateRank;
      physicalDevice_ = candidate;
      queueFamily_ = family;
    }
  }
  if (bestRank == 0) throw std::runtime_error(kNoDriver);
}

void Gpu::createDevice() {
  const char* const extension = VK_EXT_FRAME_BOUNDARY_EXTENSION_NAME;
  for (const auto& listed :
       enumerate<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, physicalDevice_, nullptr)) {
    if (std::strcmp(listed.extensionName, extension) == 0) hasFrameBoundary_ = true;
  }
  const VkPhysicalDeviceFrameBoundaryFeaturesEXT feature{
      .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAME_BOUNDARY_FEATURES_EXT, .frameBoundary = VK_TRUE};
  const float priority = 1.0f;
  const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                      .queueFamilyIndex = queueFamily_,
                                      .queueCount = 1,
                                      .pQueuePriorities = &priority};
  const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .pNext = hasFrameBoundary_ ? &feature : nullptr,
                                .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queue,
                                .enabledExtensionCount = hasFrameBoundary_ ? 1u : 0u,
                                .ppEnabledExtensionNames = &extension};
  check(vkCreateDevice(physicalDevice_, &info, nullptr, &device_), "create a device");
  vkGetDeviceQueue(device_, queueFamily_, 0, &queue_);
  setName(queue_, "main queue");
}

void Gpu::setName(VkObjectType type, uint64_t handle, const char* name) const {
  const VkDebugUtilsObjectNameInfoEXT info{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                           .objectType = type,
                                           .objectHandle = handle,
                                           .pObjectName = name};
  check(setName_(device_, &info), "name an object");
}

void Gpu::beginLabel(VkCommandBuffer commands, const char* name) const {
  const VkDebugUtilsLabelEXT label{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = name};
  beginLabel_(commands, &label);
}

void Gpu::endLabel(VkCommandBuffer commands) const { endLabel_(commands); }

}  // namespace strata::demo
