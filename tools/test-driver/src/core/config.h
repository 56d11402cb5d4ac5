#pragma once

#include <memory>
#include <string>
#include <vector>

#include "json/value.h"
#include "vk/vulkan.h"

namespace strata::driver {

/// The testkit has checked every name and filled in every default. See its `resolveDevice` for the JSON.
struct DeviceConfig {
  explicit DeviceConfig(const Value& device);

  const Value& json;
  /// What queries return, by the name of the type or command.
  const Value& outputs;
  VkPhysicalDeviceProperties properties{};
  VkPhysicalDeviceMemoryProperties memory{};
  std::vector<VkQueueFamilyProperties> queueFamilies;
};

struct Config {
  /// Throws std::runtime_error if the text was not made for this build.
  explicit Config(std::string source);

  const std::string text;
  const Value json;
  std::vector<DeviceConfig> devices;
};

/// The file that VKSTRATA_TEST_DRIVER_CONFIG names. Throws std::runtime_error.
std::string readConfigFile();

}  // namespace strata::driver
