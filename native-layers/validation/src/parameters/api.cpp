#include "parameters/api.h"

#include <map>

#include "parameters/pointers.h"
#include "report/finding.h"
#include "strata/layer_description.h"
#include "strata/support/enumerate.h"
#include "strata/support/format.h"
#include "strata/support/items.h"
#include "strata/support/text.h"

namespace strata::parameters {
namespace {

/// Whether the program has turned on an extension that the registry lacks.
struct UnknownExtensions {
  bool any = false;
};

struct PhysicalApis {
  std::mutex mutex;
  std::map<VkPhysicalDevice, Api> byHandle;
};

bool isNewerVersion(uint32_t version) { return majorMinor(version) > majorMinor(kLayer.apiVersion); }

std::string versionText(uint32_t version) {
  return formatText("Vulkan {}.{}", VK_VERSION_MAJOR(version), VK_VERSION_MINOR(version));
}

void note(CallContext& call, UnknownExtensions& unknown, uint32_t version, const char* const* names, uint32_t count) {
  std::string newer = isNewerVersion(version) ? versionText(version) : "";
  for (const char* name : items(isPlausible(names) ? names : nullptr, count)) {
    if (!isPlausible(name) || findExtension(name) != Extension::none) continue;
    unknown.any = true;
    newer += (newer.empty() ? "" : ", ") + quote(name);
  }
  static std::atomic<bool> said = false;
  if (newer.empty() || said.exchange(true)) return;
  messages::report(call, messages::Severity::info, "STRATA-extensions-newer-than-registry",
                   [&](messages::Message& message) {
                     message.text = formatText(
                         "this layer was built for Vulkan {}, which lacks {}. Newer commands, structs and values are "
                         "not checked, nor "
                         "are unknown flag bits, nor is the use of extensions that are off. A build with a newer "
                         "vk.xml checks them.",
                         kLayer.registryRelease, newer);
                   });
}

}  // namespace

void noteExtensions(CallContext& call, const VkInstanceCreateInfo& info) {
  note(call, call.instance().state<UnknownExtensions>(), call.instance().apiVersion, info.ppEnabledExtensionNames,
       info.enabledExtensionCount);
}

void noteExtensions(CallContext& call, const VkDeviceCreateInfo& info) {
  note(call, call.device().state<UnknownExtensions>(), call.device().apiVersion, info.ppEnabledExtensionNames,
       info.enabledExtensionCount);
}

struct Api::Offer {
  Instance& instance;
  uint32_t version;
  /// Null where no device is known yet, and any of them counts.
  const ExtensionSet* deviceExtensions;
  bool hasUnknownExtensions;

  bool isNewer() const {
    return hasUnknownExtensions || instance.state<UnknownExtensions>().any || isNewerVersion(version);
  }

  std::bitset<kRequirementCount> requirementsMet() const {
    // What is newer may include any extension that the registry has.
    const bool hasAll = isNewer();
    const auto has = [&](Extension extension) {
      if (!infoOf(extension).device) return instance.programExtensions.contains(extension);
      return deviceExtensions == nullptr || deviceExtensions->contains(extension);
    };
    std::bitset<kRequirementCount> met = 1;
    bool holds = true;
    for (const Term& term : kTerms) {
      holds = holds && (term.extension == Extension::none ? version >= term.version : hasAll || has(term.extension));
      if (!term.closes) continue;
      if (holds) met[term.requirement] = true;
      holds = true;
    }
    return met;
  }
};

Api::Api(Instance& instance) {
  const Offer offer{instance, instance.apiVersion, nullptr, false};
  admitValues(offer);
  admitCommands(offer);
}

Api::Api(Device& device) {
  const Offer offer{device.instance, device.apiVersion, &device.programExtensions,
                    device.state<UnknownExtensions>().any};
  admitValues(offer);
  admitCommands(offer);
}

Api::Api(Instance& instance, VkPhysicalDevice physicalDevice) : isPhysical_(true) {
  VkPhysicalDeviceProperties properties{};
  instance.next.vkGetPhysicalDeviceProperties(physicalDevice, &properties);
  std::vector<VkExtensionProperties> listed;
  const VkResult result = enumerateAll(listed, [&](uint32_t* count, VkExtensionProperties* extensions) {
    return instance.next.vkEnumerateDeviceExtensionProperties(physicalDevice, nullptr, count, extensions);
  });
  ExtensionSet supported;
  bool hasUnknown = false;
  for (const VkExtensionProperties& each : listed) {
    const Extension extension = findExtension(each.extensionName);
    hasUnknown |= extension == Extension::none;
    takesAnyValue_ |= textOf(each.extensionName) == "VK_KHR_maintenance5";
    if (extension != Extension::none) supported.add(extension);
  }
  for (const ProvidedExtension& provided : kLayer.providedExtensions) supported.add(provided.extension);
  const ExtensionSet* known = result == VK_SUCCESS ? &supported : nullptr;
  admitValues({instance, majorMinor(properties.apiVersion), known, hasUnknown});
  // The loader emulates the queries of the instance's version for an older device.
  admitCommands({instance, instance.apiVersion, known, false});
}

const Api& Api::of(Instance& instance, VkPhysicalDevice physicalDevice) {
  auto& apis = instance.state<PhysicalApis>();
  const std::lock_guard lock(apis.mutex);
  return apis.byHandle.try_emplace(physicalDevice, instance, physicalDevice).first->second;
}

void Api::admitValues(const Offer& offer) {
  isNewer_ = offer.isNewer();
  met_ = offer.requirementsMet();
  for (size_t set = 0; set < kValueSetCount; ++set) {
    for (const Value& value : valuesOf(set)) bits_[set] |= meets(value.requirement) ? value.bits : 0;
    if (isNewer_) bits_[set] = ~uint64_t{0};
  }
}

void Api::admitCommands(const Offer& offer) {
  const std::bitset<kRequirementCount> met = offer.requirementsMet();
  for (size_t command = 0; command < kCommandCount; ++command) commands_[command] = met[kCommandRequirements[command]];
}

std::string Api::explain(Requirement requirement) const {
  std::string text;
  const char* joint = "needs ";
  for (const Term& term : kTerms) {
    if (term.requirement != requirement) continue;
    text += joint + (term.extension == Extension::none ? versionText(term.version) : infoOf(term.extension).name);
    joint = term.closes ? " or " : " with ";
  }
  return text + (isPhysical_ ? ", which is neither enabled on the instance nor supported by the physical device"
                             : ", which is not enabled");
}

}  // namespace strata::parameters
