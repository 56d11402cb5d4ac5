#include "strata/modules/rules/device_facts.h"

#include <algorithm>

#include "modules/rules.h"
#include "vk/reflection.h"

namespace strata::rules {
namespace {

template <typename Enable>
void forEachFeature(StructId type, const void* features, Enable enable) {
  const std::span<const Field> members = fields(type);
  for (size_t index = 0; index < members.size(); ++index) {
    if (members[index].element != Element::kBool || loadBits(members[index], features) == 0) continue;
    const std::string_view name = fieldName(type, index);
    const auto* found = std::lower_bound(std::begin(kFeatureNames), std::end(kFeatureNames), name);
    if (found != std::end(kFeatureNames) && *found == name) enable(found - std::begin(kFeatureNames));
  }
}

/// The core name of a query, or the extension's in Vulkan 1.0, or null.
template <typename Function>
Function chainedQuery(const Device& device, Function core, Function ofExtension) {
  if (device.apiVersion >= VK_API_VERSION_1_1) return core;
  return device.instance.has(Extension::KHR_get_physical_device_properties2) ? ofExtension : nullptr;
}

}  // namespace

DeviceFacts::DeviceFacts(Device& device) : device_(device) {
  const DispatchTable& vk = device.instance.next;
  vk.vkGetPhysicalDeviceMemoryProperties(device.physicalDevice, &memoryProperties);
  uint32_t count = 0;
  vk.vkGetPhysicalDeviceQueueFamilyProperties(device.physicalDevice, &count, nullptr);
  queueFamilies.resize(count);
  vk.vkGetPhysicalDeviceQueueFamilyProperties(device.physicalDevice, &count, queueFamilies.data());
}

void DeviceFacts::noteCreateInfo(const VkDeviceCreateInfo& info) {
  const auto enable = [this](size_t feature) { features_[feature] = true; };
  constexpr StructId kPlain = kStructId<VkPhysicalDeviceFeatures>;
  if (info.pEnabledFeatures != nullptr) forEachFeature(kPlain, info.pEnabledFeatures, enable);
  if (const auto* plain = findInChain<VkPhysicalDeviceFeatures2>(info.pNext))
    forEachFeature(kPlain, &plain->features, enable);
  forEachInChain(info.pNext, [&](StructId type, const void* link) { forEachFeature(type, link, enable); });
  for (const auto& [extension, feature] : kImpliedFeatures) {
    if (device_.programExtensions.contains(extension)) enable(static_cast<size_t>(feature));
  }
  for (const char* name : items(info.ppEnabledExtensionNames, info.enabledExtensionCount)) {
    if (findExtension(textOf(name)) == Extension::none) unknownExtension = textOf(name);
  }
}

const void* DeviceFacts::properties(VkStructureType type) {
  if (const void* known = properties_.find(type)) return known;
  const DispatchTable& vk = device_.instance.next;
  const auto query = chainedQuery(device_, vk.vkGetPhysicalDeviceProperties2, vk.vkGetPhysicalDeviceProperties2KHR);
  if (query == nullptr) return nullptr;

  const std::lock_guard lock(mutex_);
  auto* asked = static_cast<VkBaseOutStructure*>(std::memset(arena_.allocate(structSize(type)), 0, structSize(type)));
  asked->sType = type;
  auto all = makeStruct<VkPhysicalDeviceProperties2>();
  all.pNext = asked;
  query(device_.physicalDevice, &all);
  properties_.insert(type, asked);
  return asked;
}

const FormatFeatures& DeviceFacts::formatFeatures(VkFormat format) {
  // A map holds no key of 0.
  const uint64_t key = uint64_t{1} + static_cast<uint32_t>(format);
  if (const FormatFeatures* known = formats_.find(key)) return *known;
  const DispatchTable& vk = device_.instance.next;
  VkFormatProperties narrow{};
  vk.vkGetPhysicalDeviceFormatProperties(device_.physicalDevice, format, &narrow);
  FormatFeatures features{narrow.linearTilingFeatures, narrow.optimalTilingFeatures, narrow.bufferFeatures};

  const auto query =
      chainedQuery(device_, vk.vkGetPhysicalDeviceFormatProperties2, vk.vkGetPhysicalDeviceFormatProperties2KHR);
  if (query != nullptr && device_.has(Extension::KHR_format_feature_flags2)) {
    auto wide = makeStruct<VkFormatProperties3KHR>();
    auto all = makeStruct<VkFormatProperties2>();
    all.pNext = &wide;
    query(device_.physicalDevice, format, &all);
    features.linearTilingFeatures |= wide.linearTilingFeatures;
    features.optimalTilingFeatures |= wide.optimalTilingFeatures;
    features.bufferFeatures |= wide.bufferFeatures;
  }

  const std::lock_guard lock(mutex_);
  auto* kept = new (arena_.allocate(sizeof features)) FormatFeatures(features);
  formats_.insert(key, kept);
  return *kept;
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  call.device().state<DeviceFacts>().noteCreateInfo(*pCreateInfo);
  return call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
}

}  // namespace strata::rules
