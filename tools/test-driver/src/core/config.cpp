#include "core/config.h"

#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include "core/command_table.h"
#include "core/outputs.h"

namespace strata::driver {

DeviceConfig::DeviceConfig(const Value& device) : json(device), outputs(device["outputs"]) {
  fillOutput(outputs, &properties);
  fillOutput(outputs, &memory);
  for (const Value& family : outputs["VkQueueFamilyProperties"].items) assign(family, &queueFamilies.emplace_back());
}

Config::Config(std::string source) : text(std::move(source)), json(parseJson(text)) {
  if (json["registry"].text != kRegistryRelease) {
    throw std::runtime_error("the configuration is for registry \"" + json["registry"].text +
                             "\", but the library was built from " + kRegistryRelease +
                             ". Build it again, or give the testkit the same registry.");
  }
  for (const Value& device : json["devices"].items) devices.emplace_back(device);
}

std::string readConfigFile() {
  const char* path = std::getenv("VKSTRATA_TEST_DRIVER_CONFIG");
  if (path == nullptr) throw std::runtime_error("VKSTRATA_TEST_DRIVER_CONFIG is not set. Use prepareTestDriver.");
  FILE* file = std::fopen(path, "rb");
  if (file == nullptr) throw std::runtime_error(std::string("cannot read ") + path + ". Use prepareTestDriver.");
  std::string text;
  char block[4096];
  for (size_t size = 0; (size = std::fread(block, 1, sizeof block, file)) > 0;) text.append(block, size);
  std::fclose(file);
  return text;
}

}  // namespace strata::driver
