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
  bool hasDescriptorHeaps = false;
};

bool lists(std::span<const char* const> extensions, std::string_view wanted) {
  return std::ranges::any_of(extensions, [wanted](const char* each) { return textOf(each) == wanted; });
}

/// A layer that misses a bind would put stale sets back, and one that misses a draw would leave its own set unbound. So
/// where a program may use such commands and the registry lacks them, the layer changes nothing.
std::string findUnseenCommands(const Device& device, std::span<const char* const> extensions) {
  constexpr std::string_view kBindOrRun[] = {"VK_KHR_maintenance6", "VK_EXT_shader_object",
                                             "VK_KHR_device_address_commands", "VK_QCOM_tile_shading"};
  std::string_view unknown;
#ifndef VK_VERSION_1_4
  if (device.apiVersion >= VK_MAKE_API_VERSION(0, 1, 4, 0)) unknown = "Vulkan 1.4";
#endif
  for (const std::string_view name : kBindOrRun) {
    if (lists(extensions, name) && findExtension(name) == Extension::none) unknown = name;
  }
  if (unknown.empty()) return {};
  return formatText("the program turns on {}, whose commands Vulkan {} lacks; build the layer with a newer --registry",
                    unknown, kLayer.registryRelease);
}

/// Extensions go by their names, as the registry may lack them.
DeviceObstacle findDeviceObstacle(const Device& device, std::span<const char* const> extensions) {
  if (lists(extensions, "VK_EXT_device_generated_commands")) return {kGeneratesCommands};
  if (lists(extensions, "VK_KHR_pipeline_binary")) {
    return {"the program turns on VK_KHR_pipeline_binary, and a binary that it saved would keep the checks"};
  }
  return {findUnseenCommands(device, extensions), lists(extensions, "VK_EXT_descriptor_heap")};
}

/// Binding a set unbinds descriptor buffers and heaps. For a pipeline with descriptors the program has done that
/// itself.
bool mayUnbindOtherDescriptors(Device& device, std::span<const Layout::Set> sets) {
  const auto isEmpty = [](const Layout::Set& set) { return !set.shape || set.shape->bindings.empty(); };
  return (device.state<DeviceObstacle>().hasDescriptorHeaps ||
          device.state<rules::DeviceFacts>().has(rules::Feature::descriptorBuffer)) &&
         std::ranges::all_of(sets, isEmpty);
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
  if (mayUnbindOtherDescriptors(device, sets)) {
    return "its layout has no descriptors, and the layer's set would unbind the program's descriptor buffers or heaps";
  }
  return fitsLimits(device, sets) ? nullptr : "its layout leaves no room for the layer's two storage buffers";
}

}  // namespace strata::shader_check

namespace strata {

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  call.device().state<shader_check::DeviceObstacle>() = shader_check::findDeviceObstacle(
      call.device(), items(pCreateInfo->ppEnabledExtensionNames, pCreateInfo->enabledExtensionCount));
  return call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
}

}  // namespace strata
