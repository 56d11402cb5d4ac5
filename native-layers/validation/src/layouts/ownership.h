// Transfers of ownership between queue families: each acquire needs a release that matches it.
#pragma once

#include <array>

#include "lifecycle/site.h"
#include "strata/modules/objects/tracked.h"

namespace strata::layouts {

enum class Half : uint8_t { kNone, kRelease, kAcquire };

inline bool isExternal(uint32_t family) {
  return family == VK_QUEUE_FAMILY_EXTERNAL || family == VK_QUEUE_FAMILY_FOREIGN_EXT;
}

/// Which half of a transfer within the device a barrier is, in a command buffer of this family.
template <typename Barrier>
Half halfOf(const Barrier& barrier, VkSharingMode sharing, uint32_t family) {
  const uint32_t source = barrier.srcQueueFamilyIndex;
  const uint32_t destination = barrier.dstQueueFamilyIndex;
  if (source == destination || sharing != VK_SHARING_MODE_EXCLUSIVE) return Half::kNone;
  if (std::max(source, destination) >= VK_QUEUE_FAMILY_FOREIGN_EXT) return Half::kNone;
  if (family == source) return Half::kRelease;
  return family == destination ? Half::kAcquire : Half::kNone;
}

/// What the two halves must have in common.
struct Terms {
  auto operator<=>(const Terms&) const = default;

  uint32_t source;
  uint32_t destination;
  /// Resolved: a buffer's offset and size, or the members of an image's subresource range.
  std::array<uint64_t, 5> range;
};

/// Both are undefined where nothing changes.
struct LayoutChange {
  VkImageLayout from = VK_IMAGE_LAYOUT_UNDEFINED;
  VkImageLayout to = VK_IMAGE_LAYOUT_UNDEFINED;
};

struct Transfer {
  Half half;
  /// Its barrier had an error, so it may or may not take place.
  bool isFaulty;
  objects::Object* resource;
  uint32_t generation;
  Terms terms;
  LayoutChange layouts;
  lifecycle::Site site;
};

/// State of a command buffer.
struct Transfers {
  std::vector<Transfer> recorded;
};

void recordTransfer(const CallContext& call, Half half, objects::Object& resource, const Terms& terms,
                    LayoutChange layouts = {});

/// At submit. Gives what is wrong with an acquire, or nothing.
std::string submitTransfer(const Transfer& transfer);
/// From now on the resource's transfers get no verdict.
void abandonTransfers(const Transfer& transfer);

}  // namespace strata::layouts
