#include "strata/modules/extensions/device_needs.h"

#include <algorithm>

#include "strata/support/items.h"

namespace strata::extensions {

AmendedDeviceInfo::AmendedDeviceInfo(Device& device, const VkDeviceCreateInfo& original)
    : device_(device),
      support_(supportBelow(device.instance, device.physicalDevice)),
      info_(original),
      chain_(scratch_, info_.pNext) {
  device.emulatedExtensions = support_.emulated;
  for (const char* name : items(original.ppEnabledExtensionNames, original.enabledExtensionCount)) {
    if (!support_.emulated.contains(findExtension(textOf(name)))) names_.push_back(name);
  }
  for (const NeededExtension& needed : kLayer.neededExtensions) {
    if (!enable(needed.extension) || !device.addedExtensions.contains(needed.extension)) continue;
    for (const FeatureField field : needed.impliedFeatures) setWhereListed(field);
  }
  for (const NeededFeature& feature : kLayer.neededFeatures) {
    if (enable(feature)) device.grantedFeatures.emplace_back(feature.name);
  }
  info_.enabledExtensionCount = static_cast<uint32_t>(names_.size());
  info_.ppEnabledExtensionNames = names_.data();
}

/// As a dependency of another extension, for which promotion to the version in use is enough.
bool AmendedDeviceInfo::isUsable(Extension extension) const {
  const uint32_t promotedTo = infoOf(extension).promotedToVersion;
  return device_.has(extension) || (promotedTo != 0 && promotedTo <= device_.apiVersion);
}

const ExtensionRequirement* AmendedDeviceInfo::findMeetable(Extension extension) const {
  for (const ExtensionRequirement& requirement : infoOf(extension).requirements) {
    const auto available = [this](Extension other) { return isUsable(other) || canEnable(other); };
    const auto& others = requirement.extensions;
    if (requirement.version <= device_.apiVersion && std::all_of(others.begin(), others.end(), available)) {
      return &requirement;
    }
  }
  return nullptr;
}

bool AmendedDeviceInfo::canEnable(Extension extension) const {
  return support_.extensions.contains(extension) && !support_.emulated.contains(extension) &&
         findMeetable(extension) != nullptr;
}

bool AmendedDeviceInfo::enable(Extension extension) {
  if (device_.has(extension)) return true;
  if (!canEnable(extension)) return false;
  for (const Extension other : findMeetable(extension)->extensions) {
    if (!isUsable(other)) enable(other);
  }
  names_.push_back(infoOf(extension).name);
  device_.addedExtensions.add(extension);
  return true;
}

bool AmendedDeviceInfo::enable(const NeededFeature& feature) {
  const bool inCore = feature.version != 0 && feature.version <= device_.apiVersion;
  if (!inCore && !device_.has(feature.extension) && !canEnable(feature.extension)) return false;
  const FeatureField own = feature.fields.front();
  if (!supportsFeature(device_.instance, device_.physicalDevice, own)) return false;
  if (!inCore) enable(feature.extension);

  // Vulkan forbids a second struct that holds the same feature, so the program's own is changed if it has one.
  for (const FeatureField field : feature.fields) {
    if (findInChain(info_.pNext, field.structure) != nullptr) return setWhereListed(field);
  }
  if (own.structure == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2) return setPlainFeature(own);
  valueOf(own, chain_.prepend(own.structure)) = VK_TRUE;
  return true;
}

bool AmendedDeviceInfo::setPlainFeature(FeatureField field) {
  if (info_.pEnabledFeatures != nullptr) plainFeatures_ = *info_.pEnabledFeatures;
  info_.pEnabledFeatures = &plainFeatures_;
  valueOf(inPlainFeatures(field), &plainFeatures_) = VK_TRUE;
  return true;
}

bool AmendedDeviceInfo::setWhereListed(FeatureField field) {
  const void* listed = findInChain(info_.pNext, field.structure);
  if (listed == nullptr) return false;
  if (valueOf(field, listed) != VK_FALSE) return true;
  VkBaseOutStructure* copy = chain_.edit(field.structure);
  if (copy != nullptr) valueOf(field, copy) = VK_TRUE;
  return copy != nullptr;
}

}  // namespace strata::extensions
