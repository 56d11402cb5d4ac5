// How the loader, and then a program, finds the driver's commands.
#include <algorithm>
#include <utility>

#include "core/devices.h"
#include "test_driver/implemented.h"

namespace strata::driver {
namespace {

/// Version 5 is the newest that both the 1.3 and the 1.4 loaders treat alike.
constexpr uint32_t kInterfaceVersion = 5;

bool isAvailable(const CommandRow& command, const NameSet& names) {
  std::string_view rest = command.availability;
  bool holds = true;
  while (!rest.empty()) {
    const size_t end = std::min(rest.find_first_of("+,"), rest.size());
    holds = holds && names.contains(rest.substr(0, end));
    if (end == rest.size()) break;
    if (rest[end] == ',' && std::exchange(holds, true)) break;
    rest.remove_prefix(end + 1);
  }
  return holds;
}

}  // namespace

const CommandRow* findCommand(std::string_view name) {
  const std::span<const CommandRow> rows = commandRows();
  const auto found =
      std::partition_point(rows.begin(), rows.end(), [name](const auto& row) { return row.name < name; });
  return found != rows.end() && found->name == name ? &*found : nullptr;
}

PFN_vkVoidFunction impl::vkGetInstanceProcAddr(VkInstance instance, const char* pName) {
  const CommandRow* command = findCommand(textOf(pName));
  if (command == nullptr) return nullptr;
  if (command->firstHandle == VK_OBJECT_TYPE_UNKNOWN) return command->function;
  const std::lock_guard lock(state().mutex);
  const Instance* found = find<Instance>(instance);
  return found != nullptr && isAvailable(*command, found->offered) ? command->function : nullptr;
}

PFN_vkVoidFunction impl::vkGetDeviceProcAddr(VkDevice device, const char* pName) {
  const CommandRow* command = findCommand(textOf(pName));
  if (command == nullptr || (command->traits & kDeviceLevel) == 0) return nullptr;
  const std::lock_guard lock(state().mutex);
  const Device* found = find<Device>(device);
  return found != nullptr && isAvailable(*command, found->enabled) ? command->function : nullptr;
}

// NOLINTBEGIN(readability-identifier-naming): the loader chooses these names
#pragma GCC visibility push(default)
extern "C" {

VKAPI_ATTR VkResult VKAPI_CALL vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t* pVersion) {
  *pVersion = std::min(*pVersion, kInterfaceVersion);
  return VK_SUCCESS;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vk_icdGetInstanceProcAddr(VkInstance instance, const char* pName) {
  return impl::vkGetInstanceProcAddr(instance, pName);
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char* pName) {
  const CommandRow* command = findCommand(textOf(pName));
  const bool isPhysical = command != nullptr && command->firstHandle == VK_OBJECT_TYPE_PHYSICAL_DEVICE;
  return isPhysical ? impl::vkGetInstanceProcAddr(instance, pName) : nullptr;
}
}
#pragma GCC visibility pop
// NOLINTEND(readability-identifier-naming)

}  // namespace strata::driver
