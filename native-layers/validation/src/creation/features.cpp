#include <algorithm>

#include "creation/checks.h"
#include "creation/tables.h"
#include "report/finding.h"
#include "strata/modules/extensions/support_below.h"
#include "strata/support/format.h"
#include "strata/support/items.h"
#include "strata/support/text.h"
#include "vk/arena.h"
#include "vk/reflection.h"

namespace strata::creation {
namespace {

void compare(CallContext& call, std::string_view path, StructId type, const void* wanted, const void* supported) {
  const std::span<const Field> members = fields(type);
  for (size_t index = 0; index < members.size(); ++index) {
    const Field& member = members[index];
    if (member.element != Element::kBool || loadBits(member, wanted) == 0 || loadBits(member, supported) != 0) continue;
    report::error(call, "STRATA-features-unsupported", [&](messages::Message& message) {
      const Device& device = call.device();
      message.text = formatText("pCreateInfo->{}{} is VK_TRUE, but {} lacks that feature", path, fieldName(type, index),
                                quote(device.properties.deviceName));
      message.objects.push_back({VK_OBJECT_TYPE_PHYSICAL_DEVICE, handleValue(device.physicalDevice), "physicalDevice"});
    });
  }
}

void checkPlain(CallContext& call, std::string_view path, const VkPhysicalDeviceFeatures& wanted) {
  VkPhysicalDeviceFeatures supported{};
  call.instance().next.vkGetPhysicalDeviceFeatures(call.device().physicalDevice, &supported);
  compare(call, path, kStructId<VkPhysicalDeviceFeatures>, &wanted, &supported);
}

/// The loader has accepted the extension, so if nothing below lists it, a layer above provides it.
bool comesFromAbove(const Device& device, Extension extension) {
  return device.programExtensions.contains(extension) &&
         !extensions::supportBelow(device.instance, device.physicalDevice).extensions.contains(extension);
}

void checkChained(CallContext& call, StructId type, const void* wanted) {
  const auto known = std::ranges::find(featureStructs(), type, &FeatureStruct::type);
  const PFN_vkGetPhysicalDeviceFeatures2 query = extensions::chainedFeatureQuery(call.instance());
  if (known == featureStructs().end() || query == nullptr || comesFromAbove(call.device(), known->extension)) return;

  Arena arena;
  auto features = makeStruct<VkPhysicalDeviceFeatures2>();
  features.pNext = std::memset(arena.allocate(structSize(type)), 0, structSize(type));
  std::memcpy(features.pNext, wanted, sizeof(VkStructureType));
  query(call.device().physicalDevice, &features);
  compare(call, formatText("pNext<{}>.", structName(type)), type, wanted, features.pNext);
}

}  // namespace

void checkFeatures(CallContext& call, const VkDeviceCreateInfo& info) {
  if (info.pEnabledFeatures != nullptr) checkPlain(call, "pEnabledFeatures->", *info.pEnabledFeatures);
  if (const auto* features = findInChain<VkPhysicalDeviceFeatures2>(info.pNext)) {
    checkPlain(call, "pNext<VkPhysicalDeviceFeatures2>.features.", features->features);
  }
  forEachInChain(info.pNext, [&](StructId type, const void* link) { checkChained(call, type, link); });
}

}  // namespace strata::creation
