#pragma once

#include <cstring>
#include <span>
#include <string_view>

#include "vk/field.h"

namespace strata::driver {

enum CommandTrait : uint8_t {
  kRecorded = 1,
  kDrawOrDispatch = 2,
  kReportsDeviceLoss = 4,
  kDeviceLevel = 8,
  kReturnsResult = 16,
  kReturnsNumber = 32,
  kReturnsBigint = 64,
};

/// One name of a command. Aliases have rows of their own.
struct CommandRow {
  const char* name;
  uint16_t canonicalIndex;
  StructId parameters;
  uint8_t traits;
  /// The type of its first parameter, or VK_OBJECT_TYPE_UNKNOWN for a global command.
  VkObjectType firstHandle;
  /// Alternatives between commas, each of versions and extensions between plus signs. Empty if it needs nothing.
  const char* availability;
  PFN_vkVoidFunction function;
};

/// The bytes of a command's struct in `strata::params`.
using Arguments = std::string_view;

/// The handle that any command but a global one starts with.
inline uint64_t firstArgument(Arguments arguments) {
  uintptr_t handle = 0;
  std::memcpy(&handle, arguments.data(), sizeof handle);
  return handle;
}

// These are generated.
extern const char* const kRegistryRelease;
/// In the order of their names.
std::span<const CommandRow> commandRows();
bool isDispatchable(VkObjectType type);
bool isFeatureStruct(VkStructureType type);

/// Null if there is none of that name.
const CommandRow* findCommand(std::string_view name);

}  // namespace strata::driver
