#include <algorithm>
#include <cstdio>

#include "core/devices.h"
#include "core/outputs.h"
#include "queue/queue.h"
#include "strata/support/enumerate.h"
#include "test_driver/implemented.h"
#include "vk/reflection.h"

namespace strata::driver {
namespace {

VkResult listExtensions(const Value& offered, const char* layerName, uint32_t* count, VkExtensionProperties* out) {
  if (!textOf(layerName).empty()) return VK_ERROR_LAYER_NOT_PRESENT;
  std::vector<VkExtensionProperties> all;
  for (const Value& extension : offered.items) {
    VkExtensionProperties& entry = all.emplace_back();
    std::snprintf(entry.extensionName, sizeof entry.extensionName, "%s", extension.key.c_str());
    entry.specVersion = static_cast<uint32_t>(extension.bits);
  }
  return answerEnumeration<VkExtensionProperties>(all, count, out);
}

/// Returns false if one of them is not offered.
template <typename CreateInfo>
bool enableExtensions(const Value& offered, const CreateInfo& info, NameSet& enabled) {
  for (const char* name : items(info.ppEnabledExtensionNames, info.enabledExtensionCount)) {
    if (!offered[textOf(name)].exists()) return false;
    enabled.emplace(name);
  }
  return true;
}

bool supportsFeatures(const Value& outputs, const VkDeviceCreateInfo& info) {
  const VkPhysicalDeviceFeatures* core = info.pEnabledFeatures;
  bool supported = core == nullptr || hasFeatures(outputs, kStructId<VkPhysicalDeviceFeatures>, core);
  forEachInChain(info.pNext, [&](StructId type, const void* link) {
    if (isFeatureStruct(detail::readLink(link).sType)) supported = supported && hasFeatures(outputs, type, link);
  });
  return supported;
}

/// Queues that the device lacks are left out.
void createQueues(const DeviceConfig& config, const VkDeviceCreateInfo& info, Device& device) {
  for (const VkDeviceQueueCreateInfo& wanted : items(info.pQueueCreateInfos, info.queueCreateInfoCount)) {
    if (wanted.queueFamilyIndex >= config.queueFamilies.size()) continue;
    const uint32_t count = std::min(wanted.queueCount, config.queueFamilies[wanted.queueFamilyIndex].queueCount);
    for (uint32_t index = 0; index < count; ++index) {
      device.queues.push_back(find<Queue>(state().objects.add(std::make_unique<Queue>(wanted, index), &device)));
    }
  }
}

}  // namespace

VkResult impl::vkEnumerateInstanceVersion(uint32_t* pApiVersion) {
  *pApiVersion = static_cast<uint32_t>(state().config->json["apiVersion"].bits);
  return VK_SUCCESS;
}

VkResult impl::vkEnumerateInstanceExtensionProperties(const char* layer, uint32_t* count, VkExtensionProperties* out) {
  return listExtensions(state().config->json["extensions"], layer, count, out);
}

VkResult impl::vkEnumerateDeviceExtensionProperties(VkPhysicalDevice physicalDevice, const char* layer, uint32_t* count,
                                                    VkExtensionProperties* out) {
  return listExtensions(configOf(physicalDevice).json["extensions"], layer, count, out);
}

VkResult impl::vkCreateInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks*, VkInstance* out) {
  const Config& config = *state().config;
  auto created = std::make_unique<Instance>();
  Instance& instance = *created;
  if (!enableExtensions(config.json["extensions"], *info, instance.extensions)) return VK_ERROR_EXTENSION_NOT_PRESENT;
  if (info->pApplicationInfo != nullptr) instance.apiVersion = info->pApplicationInfo->apiVersion;
  publish(std::move(created), nullptr, out);

  addVersionsUpTo(static_cast<uint32_t>(config.json["apiVersion"].bits), instance.offered);
  for (const Value& extension : config.json["extensions"].items) instance.offered.insert(extension.key);
  for (const DeviceConfig& device : config.devices) {
    addVersionsUpTo(device.properties.apiVersion, instance.offered);
    for (const Value& extension : device.json["extensions"].items) instance.offered.insert(extension.key);
    publish(std::make_unique<PhysicalDevice>(device), &instance, &instance.physicalDevices.emplace_back());
  }
  return VK_SUCCESS;
}

VkResult impl::vkEnumeratePhysicalDevices(VkInstance instance, uint32_t* count, VkPhysicalDevice* out) {
  return answerEnumeration<VkPhysicalDevice>(own<Instance>(instance).physicalDevices, count, out);
}

VkResult impl::vkEnumeratePhysicalDeviceGroups(VkInstance instance, uint32_t* count,
                                               VkPhysicalDeviceGroupProperties* out) {
  const std::vector<VkPhysicalDevice>& devices = own<Instance>(instance).physicalDevices;
  std::vector<std::span<const VkPhysicalDevice>> groups;
  for (std::span<const VkPhysicalDevice> left = devices; !left.empty(); left = left.subspan(groups.back().size())) {
    const size_t wanted = configOf(left[0]).outputs["VkPhysicalDeviceGroupProperties"]["physicalDeviceCount"].bits;
    groups.push_back(
        left.first(std::clamp<size_t>(wanted, 1, std::min<size_t>(left.size(), VK_MAX_DEVICE_GROUP_SIZE))));
  }
  const VkResult result = settleCount(groups.size(), count, out);
  for (uint32_t index = 0; out != nullptr && index < *count; ++index) {
    out[index] = {out[index].sType, out[index].pNext, static_cast<uint32_t>(groups[index].size()), {}, VK_TRUE};
    std::ranges::copy(groups[index], out[index].physicalDevices);
    if (groups[index].size() == 1) out[index].subsetAllocation = VK_FALSE;
  }
  return result;
}

VkResult impl::vkCreateDevice(VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* info,
                              const VkAllocationCallbacks*, VkDevice* out) {
  const DeviceConfig& config = configOf(physicalDevice);
  const Instance& instance = own<Instance>(physicalDevice);
  auto created = std::make_unique<Device>();
  Device& device = *created;
  device.enabled = instance.extensions;
  if (!enableExtensions(config.json["extensions"], *info, device.enabled)) return VK_ERROR_EXTENSION_NOT_PRESENT;
  if (!supportsFeatures(config.outputs, *info)) return VK_ERROR_FEATURE_NOT_PRESENT;
  addVersionsUpTo(std::min(instance.apiVersion, config.properties.apiVersion), device.enabled);
  publish(std::move(created), &own<PhysicalDevice>(physicalDevice), out);
  createQueues(config, *info, device);
  return VK_SUCCESS;
}

void impl::vkGetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue* out) {
  const VkDeviceQueueInfo2 info{.queueFamilyIndex = family, .queueIndex = index};
  impl::vkGetDeviceQueue2(device, &info, out);
}

void impl::vkGetDeviceQueue2(VkDevice device, const VkDeviceQueueInfo2* info, VkQueue* out) {
  for (const Queue* queue : own<Device>(device).queues) {
    if (queue->family == info->queueFamilyIndex && queue->index == info->queueIndex && queue->flags == info->flags) {
      *out = asHandle<VkQueue>(queue->handle);
    }
  }
}

}  // namespace strata::driver
