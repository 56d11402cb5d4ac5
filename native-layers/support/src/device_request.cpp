#include "device_request.h"

#include "strata/modules/extensions/support_below.h"
#include "strata/support/format.h"

namespace strata {
namespace {

template <typename Features>
bool updatesBuffersAfterBind(const void* chain) {
  const auto* features = findInChain<Features>(chain);
  return features != nullptr && (features->descriptorBindingUniformBufferUpdateAfterBind != VK_FALSE ||
                                 features->descriptorBindingStorageBufferUpdateAfterBind != VK_FALSE ||
                                 features->descriptorBindingUniformTexelBufferUpdateAfterBind != VK_FALSE ||
                                 features->descriptorBindingStorageTexelBufferUpdateAfterBind != VK_FALSE);
}

bool robustSizesDiffer(const VkPhysicalDeviceDescriptorBufferPropertiesEXT& sizes) {
  return sizes.robustUniformBufferDescriptorSize != sizes.uniformBufferDescriptorSize ||
         sizes.robustStorageBufferDescriptorSize != sizes.storageBufferDescriptorSize ||
         sizes.robustUniformTexelBufferDescriptorSize != sizes.uniformTexelBufferDescriptorSize ||
         sizes.robustStorageTexelBufferDescriptorSize != sizes.storageTexelBufferDescriptorSize;
}

}  // namespace

DeviceRequest::DeviceRequest(Device& device, const VkDeviceCreateInfo& original)
    : device_(device), info_(original), chain_(scratch_, info_.pNext) {
  const auto listed = items(original.ppEnabledExtensionNames, original.enabledExtensionCount);
  extensions_.assign(listed.begin(), listed.end());
}

template <typename Properties>
Properties DeviceRequest::query() const {
  const Instance& instance = device_.instance;
  const auto ask = instance.apiVersion >= VK_API_VERSION_1_1 ? instance.next.vkGetPhysicalDeviceProperties2
                                                             : instance.next.vkGetPhysicalDeviceProperties2KHR;
  auto properties = makeStruct<Properties>();
  auto all = makeStruct<VkPhysicalDeviceProperties2>();
  all.pNext = &properties;
  if (ask != nullptr) ask(device_.physicalDevice, &all);
  return properties;
}

const char* DeviceRequest::obstacleToRobustness(bool on) const {
  const auto* descriptorBuffers = findInChain<VkPhysicalDeviceDescriptorBufferFeaturesEXT>(info_.pNext);
  if (descriptorBuffers != nullptr && descriptorBuffers->descriptorBuffer != VK_FALSE &&
      robustSizesDiffer(query<VkPhysicalDeviceDescriptorBufferPropertiesEXT>())) {
    return "it would change the size of the descriptors in the program's descriptor buffers";
  }
  if (!on) return nullptr;
  VkPhysicalDeviceFeatures supported{};
  device_.instance.next.vkGetPhysicalDeviceFeatures(device_.physicalDevice, &supported);
  if (supported.robustBufferAccess == VK_FALSE) return "the device lacks the feature";
  if ((updatesBuffersAfterBind<VkPhysicalDeviceVulkan12Features>(info_.pNext) ||
       updatesBuffersAfterBind<VkPhysicalDeviceDescriptorIndexingFeatures>(info_.pNext)) &&
      query<VkPhysicalDeviceDescriptorIndexingProperties>().robustBufferAccessUpdateAfterBind == VK_FALSE) {
    return "the program updates buffer descriptors after binding, and the device cannot do both";
  }
  return nullptr;
}

VkPhysicalDeviceFeatures* DeviceRequest::editCoreFeatures() {
  if (findInChain<VkPhysicalDeviceFeatures2>(info_.pNext) != nullptr) {
    auto* chained =
        reinterpret_cast<VkPhysicalDeviceFeatures2*>(chain_.edit(kStructureType<VkPhysicalDeviceFeatures2>));
    return chained != nullptr ? &chained->features : nullptr;
  }
  if (info_.pEnabledFeatures != nullptr) coreFeatures_ = *info_.pEnabledFeatures;
  info_.pEnabledFeatures = &coreFeatures_;
  return &coreFeatures_;
}

void DeviceRequest::forceRobustness(bool on) {
  VkPhysicalDeviceFeatures* features = editCoreFeatures();
  if (features == nullptr || (features->robustBufferAccess != VK_FALSE) == on) return;
  if (const char* obstacle = obstacleToRobustness(on)) {
    warnOnce(formatText("robust_buffer_access has no effect: {}", obstacle));
    return;
  }
  features->robustBufferAccess = on ? VK_TRUE : VK_FALSE;
  if (on) return;
  // The stronger feature is invalid without the weaker.
  using Robustness2 = VkPhysicalDeviceRobustness2FeaturesEXT;
  if (auto* stronger = reinterpret_cast<Robustness2*>(chain_.edit(kStructureType<Robustness2>))) {
    stronger->robustBufferAccess2 = VK_FALSE;
  }
}

bool DeviceRequest::enable(Extension extension, FeatureField feature) {
  if (!extensions::supportBelow(device_.instance, device_.physicalDevice).extensions.contains(extension) ||
      !extensions::supportsFeature(device_.instance, device_.physicalDevice, feature)) {
    return false;
  }
  const bool isListed = findInChain(info_.pNext, feature.structure) != nullptr;
  const VkBaseOutStructure* holder = isListed ? chain_.edit(feature.structure) : chain_.prepend(feature.structure);
  if (holder == nullptr) return false;
  extensions::valueOf(feature, holder) = VK_TRUE;
  if (device_.has(extension)) return true;
  extensions_.push_back(infoOf(extension).name);
  device_.addedExtensions.add(extension);
  info_.enabledExtensionCount = static_cast<uint32_t>(extensions_.size());
  info_.ppEnabledExtensionNames = extensions_.data();
  return true;
}

}  // namespace strata
