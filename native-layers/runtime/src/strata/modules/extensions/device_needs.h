#pragma once

#include <vector>

#include "strata/modules/extensions/support_below.h"
#include "strata/objects/device.h"
#include "strata/support/chain_editor.h"

namespace strata::extensions {

/// The program's VkDeviceCreateInfo, with what the layer needs turned on and what it emulates left out.
/// It notes both in the `Device`.
class AmendedDeviceInfo {
 public:
  AmendedDeviceInfo(Device& device, const VkDeviceCreateInfo& original);

  const VkDeviceCreateInfo* get() const { return &info_; }

 private:
  bool canEnable(Extension extension) const;
  bool isUsable(Extension extension) const;
  const ExtensionRequirement* findMeetable(Extension extension) const;
  bool enable(Extension extension);
  bool enable(const NeededFeature& feature);
  bool setPlainFeature(FeatureField field);
  bool setWhereListed(FeatureField field);

  Device& device_;
  const SupportBelow& support_;
  VkDeviceCreateInfo info_;
  std::vector<const char*> names_;
  VkPhysicalDeviceFeatures plainFeatures_{};
  Scratch scratch_;
  ChainEditor chain_;
};

}  // namespace strata::extensions
