#pragma once

#include "strata/layer.h"
#include "strata/layer_description.h"
#include "strata/support/chain_editor.h"

namespace strata {

/// The layer's own copy of a VkDeviceCreateInfo.
class DeviceRequest {
 public:
  DeviceRequest(Device& device, const VkDeviceCreateInfo& original);

  const VkDeviceCreateInfo* get() const { return &info_; }

  /// Does nothing but say so where the device would be invalid with it.
  void forceRobustness(bool on);
  /// Turns on an extension and its feature, if the device has both.
  bool enable(Extension extension, FeatureField feature);

 private:
  /// Null if nothing stands in the way.
  const char* obstacleToRobustness(bool on) const;
  VkPhysicalDeviceFeatures* editCoreFeatures();
  template <typename Properties>
  Properties query() const;

  Device& device_;
  VkDeviceCreateInfo info_;
  std::vector<const char*> extensions_;
  VkPhysicalDeviceFeatures coreFeatures_{};
  Scratch scratch_;
  ChainEditor chain_;
};

}  // namespace strata
