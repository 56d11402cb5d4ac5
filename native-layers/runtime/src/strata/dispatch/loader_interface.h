#pragma once

#include "vk/vulkan.h"

/// The binary interface, version 2, between the Vulkan loader and a layer. vk.xml does not describe it.
namespace strata::loader {

inline constexpr uint32_t kInterfaceVersion = 2;
inline constexpr uint32_t kNegotiationStructure = 1;

using GetPhysicalDeviceProcAddr = PFN_vkVoidFunction(VKAPI_PTR*)(VkInstance instance, const char* name);
using SetDeviceLoaderData = VkResult(VKAPI_PTR*)(VkDevice device, void* object);

struct Negotiation {
  uint32_t structure;
  void* extension;
  uint32_t interfaceVersion;
  PFN_vkGetInstanceProcAddr getInstanceProcAddr;
  PFN_vkGetDeviceProcAddr getDeviceProcAddr;
  GetPhysicalDeviceProcAddr getPhysicalDeviceProcAddr;
};

using Negotiate = VkResult(VKAPI_PTR*)(Negotiation* negotiation);

/// What a struct that the loader chained to a create info carries.
enum class Purpose : uint32_t { link = 0, setLoaderData = 1 };

struct InstanceLink {
  InstanceLink* below;
  PFN_vkGetInstanceProcAddr getInstanceProcAddr;
  GetPhysicalDeviceProcAddr getPhysicalDeviceProcAddr;
};

struct InstanceCreateInfo {
  static constexpr VkStructureType kType = VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO;

  VkStructureType sType;
  const void* pNext;
  Purpose purpose;
  union {
    InstanceLink* link;
    PFN_vkVoidFunction callbacksOfOtherPurposes[2];
  };
};

struct DeviceLink {
  DeviceLink* below;
  PFN_vkGetInstanceProcAddr getInstanceProcAddr;
  PFN_vkGetDeviceProcAddr getDeviceProcAddr;
};

struct DeviceCreateInfo {
  static constexpr VkStructureType kType = VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO;

  VkStructureType sType;
  const void* pNext;
  Purpose purpose;
  union {
    DeviceLink* link;
    SetDeviceLoaderData setLoaderData;
  };
};

}  // namespace strata::loader
