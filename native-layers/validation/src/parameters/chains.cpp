// What a pNext chain may hold.
#include <algorithm>

#include "parameters/walk.h"
#include "strata/support/format.h"
#include "vk/names.h"
#include "vk/reflection.h"

namespace strata::parameters {
namespace {

constexpr uint16_t kNextField = 1;

bool isLoaders(VkStructureType type, StructId host) {
  return (type == VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO && host == kStructId<VkInstanceCreateInfo>) ||
         (type == VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO && host == kStructId<VkDeviceCreateInfo>);
}

/// What extends a chained struct shares that struct's chain.
bool extendsAny(const Owner& link, StructId host, const void* chain) {
  const std::span<const StructId> hosts(kHosts + link.firstHost, link.hostCount);
  const auto isChained = [&](StructId other) { return findInChain(chain, ownerOf(other).sType) != nullptr; };
  return std::ranges::find(hosts, host) != hosts.end() || std::ranges::any_of(hosts, isChained);
}

std::string linkText(VkStructureType type) {
  const char* name = structName(type);
  return name != nullptr ? formatText("a {}", name) : formatText("a struct with sType {}", enumText(type));
}

}  // namespace

bool Walk::checkLinks(const Place& host, const void* first) {
  const Owner& owner = ownerOf(host.parentType);
  const void* link = first;
  for (size_t length = 0; link != nullptr && length < kMaxChainLength; ++length) {
    if (!isPlausible(link)) {
      std::string path = pathOf(host, "pNext");
      for (size_t step = 0; step < length; ++step) path += "->pNext";
      reportWildPointer(owner.chainSite, path, link);
      return false;
    }
    link = detail::readLink(link).pNext;
  }
  if (link == nullptr) return true;
  refuse();
  const Site site = owner.uniqueSite != 0 ? owner.uniqueSite : owner.chainSite;
  fail(site != 0 ? idOf(site) : "STRATA-parameters-cyclic-chain", [&] {
    return formatText("{} is cyclic, or longer than {} structs: it does not end at {}", pathOf(host, "pNext"),
                      kMaxChainLength, linkText(detail::readLink(link).sType));
  });
  return false;
}

void Walk::visitChain(const Place& host, const void* first, bool isOutput) {
  const Owner& owner = ownerOf(host.parentType);
  const auto reject = [&](Site site, VkStructureType type, const auto& reason) {
    if (site == 0) return;
    fail(idOf(site), [&] { return formatText("{} has {}{}", pathOf(host, "pNext"), linkText(type), reason()); });
  };
  std::bitset<kStructCount> seen;
  for (const void* link = first; link != nullptr; link = detail::readLink(link).pNext) {
    const VkStructureType type = detail::readLink(link).sType;
    const int index = detail::structIndex(type);
    if (index < 0) {
      if (isExtensionValue(static_cast<uint32_t>(type)) || isLoaders(type, host.parentType)) continue;
      reject(owner.chainSite, type, [] { return ", which is no struct's"; });
      // Its pNext may well be as wrong.
      return;
    }
    const Owner& chained = kOwners[index];
    if (!extendsAny(chained, host.parentType, first)) {
      // Newer releases let old extending structs into more chains.
      if (api.isNewer() && chained.hostCount != 0) continue;
      reject(owner.chainSite, type,
             [&] { return formatText(", which does not extend {}", structName(host.parentType)); });
      continue;
    }
    if (seen[index] && !chained.has(Owner::kMayRepeat)) reject(owner.uniqueSite, type, [] { return " twice"; });
    seen[index] = true;
    // A physical device may be asked about anything, and leaves alone what it does not know.
    const bool isQuestion = isOutput && call.deviceIfAny() == nullptr;
    if (!api.meets(chained.requirement) && !isQuestion) {
      reject(owner.chainSite, type, [&] { return ", which " + api.explain(chained.requirement); });
    }
    visitMembers(Place(host, kNextField, Place::kNoIndex, static_cast<StructId>(index), link), isOutput, nullptr);
  }
}

}  // namespace strata::parameters
