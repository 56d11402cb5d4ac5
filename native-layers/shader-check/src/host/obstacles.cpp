#include "host/channel.h"
#include "host/layouts.h"
#include "strata/layer_description.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/support/format.h"

namespace strata::shader_check {
namespace {

constexpr const char* kGeneratesCommands = "the device has generated commands on";

struct StorageLimits {
  uint32_t resourcesOfStage;
  uint32_t buffersOfStage;
  uint32_t buffers;
  uint32_t dynamicBuffers;
};

bool updatesAfterBind(const Layout::Set& set) {
  return set.shape && (set.shape->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT) != 0;
}

/// Whether there is room for two more storage buffers, one of them dynamic.
bool hasRoom(std::span<const Layout::Set> sets, const StorageLimits& limits, bool countsEverySet) {
  for (const VkFlags stage : {VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_STAGE_FRAGMENT_BIT, VK_SHADER_STAGE_COMPUTE_BIT}) {
    uint64_t resourcesOfStage = 2;
    uint64_t buffersOfStage = 2;
    uint64_t buffers = 2;
    uint64_t dynamicBuffers = 1;
    for (const Layout::Set& set : sets) {
      if (!set.shape || (updatesAfterBind(set) && !countsEverySet)) continue;
      for (const SetShape::Binding& binding : set.shape->bindings) {
        const bool isDynamic = binding.type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
        const bool isStorage = isDynamic || binding.type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
        const bool isSeen = (binding.stages & stage) != 0;
        const bool isResource =
            binding.type != VK_DESCRIPTOR_TYPE_SAMPLER && binding.type <= VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
        if (isSeen && isResource) resourcesOfStage += binding.count;
        if (isSeen && isStorage) buffersOfStage += binding.count;
        if (isStorage) buffers += binding.count;
        if (isDynamic) dynamicBuffers += binding.count;
      }
    }
    // Layouts do pass this limit: it is one on pipelines, whose stages may use less.
    const bool wouldCross =
        resourcesOfStage > limits.resourcesOfStage && resourcesOfStage - 2 <= limits.resourcesOfStage;
    if (wouldCross || buffersOfStage > limits.buffersOfStage || buffers > limits.buffers ||
        dynamicBuffers > limits.dynamicBuffers) {
      return false;
    }
  }
  return true;
}

bool fitsLimits(Device& device, std::span<const Layout::Set> sets) {
  const VkPhysicalDeviceLimits& plain = device.properties.limits;
  if (!hasRoom(sets,
               {plain.maxPerStageResources, plain.maxPerStageDescriptorStorageBuffers,
                plain.maxDescriptorSetStorageBuffers, plain.maxDescriptorSetStorageBuffersDynamic},
               false)) {
    return false;
  }
  if (std::ranges::none_of(sets, updatesAfterBind)) return true;
  using Indexing = VkPhysicalDeviceDescriptorIndexingProperties;
  const auto* late =
      static_cast<const Indexing*>(device.state<rules::DeviceFacts>().properties(kStructureType<Indexing>));
  return late != nullptr &&
         hasRoom(sets,
                 {late->maxPerStageUpdateAfterBindResources, late->maxPerStageDescriptorUpdateAfterBindStorageBuffers,
                  late->maxDescriptorSetUpdateAfterBindStorageBuffers,
                  late->maxDescriptorSetUpdateAfterBindStorageBuffersDynamic},
                 true);
}

/// State of a device, fixed once it is created.
struct DeviceObstacle {
  /// Why none of its pipelines can be checked, or empty.
  std::string text;
};

/// A layer that misses a bind would put stale sets back, and one that misses a draw would leave its own set unbound. So
/// where a program may use such commands and the registry lacks them, the layer changes nothing.
std::string findUnseenCommands(const Device& device, std::span<const char* const> extensions) {
  constexpr std::string_view kBindOrRun[] = {"VK_KHR_maintenance6", "VK_EXT_shader_object",
                                             "VK_KHR_device_address_commands", "VK_QCOM_tile_shading"};
  std::string_view unknown;
#ifndef VK_VERSION_1_4
  if (device.apiVersion >= VK_MAKE_API_VERSION(0, 1, 4, 0)) unknown = "Vulkan 1.4";
#endif
  for (const char* each : extensions) {
    const std::string_view name = textOf(each);
    // No registry helps here: these draws are made on the device.
    if (name == "VK_EXT_device_generated_commands") return kGeneratesCommands;
    if (std::ranges::count(kBindOrRun, name) != 0 && findExtension(name) == Extension::none) unknown = name;
  }
  if (unknown.empty()) return {};
  return formatText("the program turns on {}, whose commands Vulkan {} lacks; build the layer with a newer --registry",
                    unknown, kLayer.registryRelease);
}

}  // namespace

const char* findObstacle(Device& device, std::span<const Layout::Set> sets) {
  if (const std::string& text = device.state<DeviceObstacle>().text; !text.empty()) return text.c_str();
  const auto& facts = device.state<rules::DeviceFacts>();
  if (facts.has(rules::Feature::protectedMemory)) return "the device has protected memory on";
  if (facts.has(rules::Feature::deviceGeneratedCommands)) return kGeneratesCommands;
  if (sets.size() > device.state<Channel>().setIndex) return "its layout leaves no descriptor set for the layer";
  const auto isForBuffers = [](const Layout::Set& set) {
    return set.shape && (set.shape->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT) != 0;
  };
  if (std::ranges::any_of(sets, isForBuffers)) return "its layout is for descriptor buffers";
  return fitsLimits(device, sets) ? nullptr : "its layout leaves no room for the layer's two storage buffers";
}

}  // namespace strata::shader_check

namespace strata {

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  call.device().state<shader_check::DeviceObstacle>().text = shader_check::findUnseenCommands(
      call.device(), items(pCreateInfo->ppEnabledExtensionNames, pCreateInfo->enabledExtensionCount));
  return call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
}

}  // namespace strata
