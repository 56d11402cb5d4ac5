#include <algorithm>

#include "creation/checks.h"
#include "creation/tables.h"
#include "report/finding.h"
#include "strata/support/format.h"
#include "strata/support/items.h"

namespace strata::creation {
namespace {

/// "surface" for "VK_KHR_surface".
std::string_view withoutAuthor(std::string_view name) {
  return name.substr(std::min(name.find('_', std::string_view("VK_").size()), name.size()));
}

/// The versions and extensions that a new instance or device will have.
class Offer {
 public:
  Offer(const CallContext& call, std::span<const char* const> names)
      : instance_(call.instance()), device_(call.deviceIfAny()), names_(names) {}

  /// Empty if the requirement is met.
  std::string missingFrom(const ExtensionRequirement& requirement) const {
    std::string missing;
    if (requirement.version > version()) {
      missing =
          formatText("Vulkan {}.{}", VK_VERSION_MAJOR(requirement.version), VK_VERSION_MINOR(requirement.version));
    }
    for (const Extension extension : requirement.extensions) {
      if (has(extension)) continue;
      const bool ofInstance = device_ != nullptr && !infoOf(extension).device;
      missing += formatText("{}{}{}", missing.empty() ? "" : " and ", ofInstance ? "the instance extension " : "",
                            infoOf(extension).name);
    }
    return missing;
  }

  uint32_t version() const { return device_ != nullptr ? device_->apiVersion : instance_.apiVersion; }

 private:
  bool has(Extension extension) const {
    if (extension == Extension::none) return false;
    const ExtensionInfo& info = infoOf(extension);
    if (info.device && device_ == nullptr) return true;
    const uint32_t inUse = info.device ? device_->apiVersion : instance_.apiVersion;
    return (info.device ? device_->programExtensions : instance_.programExtensions).contains(extension) ||
           (info.promotedToVersion != 0 && info.promotedToVersion <= inUse) || has(successorOf(extension)) ||
           hasUnknownSuccessor(info.name);
  }

  /// A promoted extension keeps its name but for the author.
  bool hasUnknownSuccessor(std::string_view name) const {
    return std::ranges::any_of(names_, [&](const char* other) {
      return withoutAuthor(textOf(other)) == withoutAuthor(name) && findExtension(other) == Extension::none;
    });
  }

  const Instance& instance_;
  const Device* device_;
  std::span<const char* const> names_;
};

/// Empty if one of the ways to meet them is open.
std::string missingDependencies(const Offer& offer, Extension extension) {
  std::vector<std::string> ways;
  for (const ExtensionRequirement& requirement : infoOf(extension).requirements) {
    std::string missing = offer.missingFrom(requirement);
    if (missing.empty()) return missing;
    if (std::ranges::find(ways, missing) == ways.end()) ways.push_back(std::move(missing));
  }
  std::string text;
  for (const std::string& way : ways) text += (text.empty() ? "" : ", or ") + way;
  return text;
}

}  // namespace

void checkDependencies(CallContext& call, std::span<const char* const> names) {
  const bool ofDevice = call.deviceIfAny() != nullptr;
  const std::string_view id = ofDevice ? "VUID-vkCreateDevice-ppEnabledExtensionNames-01387"
                                       : "VUID-vkCreateInstance-ppEnabledExtensionNames-01388";
  const Offer offer(call, names);
  for (size_t index = 0; index < names.size(); ++index) {
    const Extension extension = findExtension(textOf(names[index]));
    if (extension == Extension::none || infoOf(extension).device != ofDevice) continue;
    const std::string missing = missingDependencies(offer, extension);
    if (missing.empty()) continue;
    report::error(call, id, [&](messages::Message& message) {
      message.text =
          formatText("pCreateInfo->ppEnabledExtensionNames[{}] ({}) also needs {}; Vulkan {}.{} is in use", index,
                     names[index], missing, VK_VERSION_MAJOR(offer.version()), VK_VERSION_MINOR(offer.version()));
    });
  }
}

}  // namespace strata::creation
