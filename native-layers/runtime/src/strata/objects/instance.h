#pragma once

#include <string>

#include "dispatch/dispatch_table.h"
#include "strata/dispatch/loader_interface.h"
#include "strata/objects/extension_set.h"
#include "strata/objects/stateful.h"
#include "strata/settings/setting_values.h"

namespace strata {

/// What the runtime knows of a VkInstance. It exists from the start of vkCreateInstance, before it has a handle.
class Instance : public Stateful<Instance> {
 public:
  Instance() = default;
  ~Instance() { destroyStates(); }

  /// Whether the layer may use the extension: it is on, or is part of the version in use.
  bool has(Extension extension) const;

  VkInstance handle = VK_NULL_HANDLE;
  /// The instance-level commands of the next layer or the driver.
  DispatchTable next{};
  /// The version that the program asked for, without the patch number.
  uint32_t apiVersion = VK_API_VERSION_1_0;
  std::string applicationName;
  ExtensionSet programExtensions;
  /// Turned on by this layer alone.
  ExtensionSet addedExtensions;
  SettingValues settings;
  loader::InstanceLink link{};
};

}  // namespace strata
