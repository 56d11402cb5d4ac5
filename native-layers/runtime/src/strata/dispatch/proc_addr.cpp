#include "strata/dispatch/proc_addr.h"

#include <algorithm>

#include "strata/capture/process_services.h"
#include "strata/dispatch/command_table.h"
#include "strata/dispatch/introspection.h"
#include "strata/layer_description.h"
#include "strata/objects/live_objects.h"

namespace strata {
namespace {

template <typename Function>
PFN_vkVoidFunction erased(Function function) {
  return reinterpret_cast<PFN_vkVoidFunction>(function);
}

/// What the layer answers without an instance. Some layers above ask for vkCreateDevice that way.
PFN_vkVoidFunction findGlobal(std::string_view name) {
  if (name == "vkGetInstanceProcAddr") return erased(&getInstanceProcAddr);
  if (name == "vkGetDeviceProcAddr") return erased(&getDeviceProcAddr);
  if (name == "vk_layerGetPhysicalDeviceProcAddr") return erased(&getPhysicalDeviceProcAddr);
  if (name == "vkCreateInstance") return findEntryPoint(Command::vkCreateInstance);
  if (name == "vkCreateDevice") return findEntryPoint(Command::vkCreateDevice);
  if (name == "vkEnumerateInstanceLayerProperties") return erased(&enumerateOwnLayer);
  if (name == "vkEnumerateInstanceExtensionProperties") return erased(&enumerateOwnInstanceExtensions);
  if (name == kProcessServicesName) return erased(&ownProcessServices);
  return nullptr;
}

template <typename Predicate>
bool comesWith(Command command, Predicate predicate) {
  const auto& extensions = infoOf(command).extensions;
  return std::any_of(extensions.begin(), extensions.end(), predicate);
}

/// A command that works only because this layer turned its extension on must stay absent for the program.
template <typename Owner>
bool isForLayerAlone(const Owner& owner, Command command) {
  return infoOf(command).version == 0 &&
         comesWith(command, [&](Extension extension) { return owner.addedExtensions.contains(extension); }) &&
         !comesWith(command, [&](Extension extension) { return owner.programExtensions.contains(extension); });
}

/// The hook where the command is hooked and exists, and otherwise what is below, which then costs nothing.
PFN_vkVoidFunction choose(Command command, PFN_vkVoidFunction below, bool offeredHere) {
  const PFN_vkVoidFunction entry = findEntryPoint(command);
  return entry != nullptr && (below != nullptr || offeredHere) ? entry : below;
}

PFN_vkVoidFunction chooseForInstance(const Instance& instance, Command command, PFN_vkVoidFunction below) {
  if (isForLayerAlone(instance, command)) return nullptr;
  // A device extension counts before any device has it on.
  return choose(command, below, comesWith(command, [&](Extension extension) {
                  return kLayer.provides(extension) &&
                         (infoOf(extension).device || instance.programExtensions.contains(extension));
                }));
}

/// The loader's exports call whatever this layer answers, null included. The specification lets the answer for a core
/// command above the version in use be a function, unless VK_KHR_maintenance5 is on. It stays null where the command
/// works under another name, since programs try the core name first.
bool catchesAbsent(const Device& device, Command command) {
  return kLayer.catchesAbsentCore && infoOf(command).version > device.apiVersion &&
         device.next.at(command) == nullptr &&
         device.link.getDeviceProcAddr(device.handle, "vkCmdBindIndexBuffer2KHR") == nullptr;
}

}  // namespace

PFN_vkVoidFunction getInstanceProcAddr(VkInstance handle, const char* name) {
  if (PFN_vkVoidFunction global = findGlobal(textOf(name))) return global;
  const Instance* instance = findInstance(handle);
  if (instance == nullptr || name == nullptr) return nullptr;
  const PFN_vkVoidFunction below = instance->link.getInstanceProcAddr(handle, name);
  const std::optional<Command> command = findCommand(name);
  return command ? chooseForInstance(*instance, *command, below) : below;
}

// The loader asks here for physical-device commands that are newer than it is.
PFN_vkVoidFunction getPhysicalDeviceProcAddr(VkInstance handle, const char* name) {
  Instance* instance = findInstance(handle);
  if (instance == nullptr || name == nullptr) return nullptr;
  const auto askBelow = instance->link.getPhysicalDeviceProcAddr;
  const PFN_vkVoidFunction below = askBelow != nullptr ? askBelow(handle, name) : nullptr;
  const std::optional<Command> command = findCommand(name);
  if (!command || infoOf(*command).level != CommandLevel::physicalDevice) return below;
  if (below != nullptr && instance->next.at(*command) == nullptr) instance->next.set(*command, below);
  return chooseForInstance(*instance, *command, below);
}

PFN_vkVoidFunction getDeviceProcAddr(VkDevice handle, const char* name) {
  if (textOf(name) == "vkGetDeviceProcAddr") return erased(&getDeviceProcAddr);
  const Device* device = findDevice(handle);
  if (device == nullptr || name == nullptr) return nullptr;
  const PFN_vkVoidFunction below = device->link.getDeviceProcAddr(handle, name);
  const std::optional<Command> command = findCommand(name);
  if (!command || infoOf(*command).level != CommandLevel::device) return below;
  if (isForLayerAlone(*device, *command) || isForLayerAlone(device->instance, *command)) return nullptr;
  if (catchesAbsent(*device, *command)) return findEntryPoint(*command);
  return choose(*command, below, comesWith(*command, [&](Extension extension) {
    return kLayer.provides(extension) &&
           (device->programExtensions.contains(extension) || device->instance.programExtensions.contains(extension));
  }));
}

}  // namespace strata
