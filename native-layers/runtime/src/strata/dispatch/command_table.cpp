#include "strata/dispatch/command_table.h"

#include <algorithm>

namespace strata {
namespace {

template <typename Lookup>
void load(DispatchTable& table, Lookup lookup) {
  for (size_t index = 0; index < kCommandCount; ++index) table.set(Command(index), lookup(kCommands[index]));
  for (size_t index = 0; index < kCommandCount; ++index) {
    const Command canonical = kCommands[index].canonical;
    if (table.at(canonical) == nullptr) table.set(canonical, table.at(Command(index)));
  }
  for (size_t index = 0; index < kCommandCount; ++index) {
    if (table.at(Command(index)) == nullptr) table.set(Command(index), table.at(kCommands[index].canonical));
  }
}

}  // namespace

std::optional<Command> findCommand(std::string_view name) {
  const auto* found = std::lower_bound(std::begin(kCommands), std::end(kCommands), name,
                                       [](const CommandInfo& info, std::string_view key) { return info.name < key; });
  if (found == std::end(kCommands) || found->name != name) return std::nullopt;
  return static_cast<Command>(found - std::begin(kCommands));
}

void loadCommands(Instance& instance) {
  load(instance.next, [&](const CommandInfo& command) {
    const bool onInstance = command.level == CommandLevel::instance || command.level == CommandLevel::physicalDevice;
    return onInstance ? instance.link.getInstanceProcAddr(instance.handle, command.name) : nullptr;
  });
}

void loadCommands(Device& device) {
  const Instance& instance = device.instance;
  const auto fromInstanceExtension = [&](Extension extension) {
    return extension != Extension::none && !infoOf(extension).device && instance.has(extension);
  };
  load(device.next, [&](const CommandInfo& command) -> PFN_vkVoidFunction {
    if (command.level != CommandLevel::device) return nullptr;
    if (PFN_vkVoidFunction function = device.link.getDeviceProcAddr(device.handle, command.name)) return function;
    // The loader offers the device commands of an instance extension, such as labels, through the instance alone.
    if (std::none_of(command.extensions.begin(), command.extensions.end(), fromInstanceExtension)) return nullptr;
    return device.link.getInstanceProcAddr(instance.handle, command.name);
  });
}

}  // namespace strata
