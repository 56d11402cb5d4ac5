#pragma once

#include <string_view>
#include <vector>

#include "strata/objects/instance.h"

namespace strata {

/// What the runtime knows of a VkDevice. It exists from the start of vkCreateDevice, before it has a handle.
class Device : public Stateful<Device> {
 public:
  Device(Instance& parent, VkPhysicalDevice physical);
  ~Device() { destroyStates(); }

  /// Whether the layer may use the extension: it is on, or is part of the version in use.
  bool has(Extension extension) const;
  /// Whether a feature under `needs` in layer.config.ts is on.
  bool hasFeature(std::string_view name) const;

  /// Allocates the layer's own command buffers, marked for the loader so that the layers below accept them.
  /// They pass through no hook of this layer.
  VkResult allocateCommandBuffers(const VkCommandBufferAllocateInfo& info, VkCommandBuffer* buffers) const;
  /// Fetches a queue for the layer's own use, likewise marked.
  VkQueue getQueue(uint32_t family, uint32_t index) const;

  Instance& instance;
  const VkPhysicalDevice physicalDevice;
  VkDevice handle = VK_NULL_HANDLE;
  /// The device-level commands of the next layer or the driver.
  DispatchTable next{};
  VkPhysicalDeviceProperties properties{};
  /// The lower of the instance's and the physical device's version, without the patch number.
  uint32_t apiVersion = VK_API_VERSION_1_0;
  ExtensionSet programExtensions;
  /// Turned on by this layer alone.
  ExtensionSet addedExtensions;
  /// Provided by this layer, and absent below it.
  ExtensionSet emulatedExtensions;
  std::vector<std::string_view> grantedFeatures;
  loader::DeviceLink link{};
  loader::SetDeviceLoaderData setLoaderData = nullptr;
};

class Queue : public Stateful<Queue> {
 public:
  Queue(Device& parent, VkQueue queue, uint32_t familyIndex, uint32_t queueIndex)
      : device(parent), handle(queue), family(familyIndex), index(queueIndex) {}
  ~Queue() { destroyStates(); }

  Device& device;
  const VkQueue handle;
  const uint32_t family;
  const uint32_t index;
};

/// Its states belong to the recording thread, so they need no lock.
class CommandBuffer : public Stateful<CommandBuffer> {
 public:
  CommandBuffer(Device& parent, VkCommandBuffer buffer, const VkCommandBufferAllocateInfo& info, uint32_t family)
      : device(parent), handle(buffer), pool(info.commandPool), level(info.level), queueFamily(family) {}
  ~CommandBuffer() { destroyStates(); }

  Device& device;
  const VkCommandBuffer handle;
  const VkCommandPool pool;
  const VkCommandBufferLevel level;
  const uint32_t queueFamily;
};

}  // namespace strata
