#include "layouts/ownership.h"

#include <map>

#include "layouts/image_parts.h"
#include "strata/modules/objects/spin_lock.h"
#include "strata/support/format.h"
#include "vk/names.h"

namespace strata::layouts {
namespace {

/// A program may release for ever without acquiring, and memory must stay bounded.
constexpr size_t kMostReleases = 1 << 14;

/// A note of a buffer or an image: the submitted releases that no acquire has answered yet.
struct Releases {
  objects::SpinLock lock;
  bool isAbandoned = false;
  std::map<Terms, LayoutChange> open;
};

Releases* releasesOf(const Transfer& transfer) {
  const bool isAlive = transfer.resource->generation.load(std::memory_order_relaxed) == transfer.generation;
  return isAlive ? &transfer.resource->notes.edit<Releases>() : nullptr;
}

std::string rangeText(const Transfer& transfer, const Terms& terms) {
  const auto& range = terms.range;
  if (transfer.resource->kind == objects::Kind::VkBuffer) return formatText("{} bytes from {}", range[1], range[0]);
  return formatText("{} levels from {} and {} layers from {} of {}", range[2], range[1], range[4], range[3],
                    flagsText<EnumId::VkImageAspectFlagBits>(range[0]));
}

std::string changeText(LayoutChange change) {
  if (change.from == change.to) return "keeps the layout";
  return formatText("goes from {} to {}", enumText(change.from), enumText(change.to));
}

std::string lacksRelease(const Transfer& acquire, const Releases& releases) {
  const Terms& terms = acquire.terms;
  std::string text = formatText("queue family {} acquires {} from family {}, but no such release has been submitted",
                                terms.destination, rangeText(acquire, terms), terms.source);
  if (releases.open.empty()) return text;
  const Terms& other = releases.open.begin()->first;
  return text + formatText("; there is one of {} from family {} to {}", rangeText(acquire, other), other.source,
                           other.destination);
}

}  // namespace

void recordTransfer(const CallContext& call, Half half, objects::Object& resource, const Terms& terms,
                    LayoutChange layouts) {
  call.commandBuffer().state<Transfers>().recorded.push_back(
      {half, call.hasErrors(), &resource, resource.generation.load(std::memory_order_relaxed), terms,
       layouts.from != layouts.to ? layouts : LayoutChange{}, lifecycle::siteOf(call)});
}

std::string submitTransfer(const Transfer& transfer) {
  Releases* releases = releasesOf(transfer);
  if (releases == nullptr) return {};
  const std::lock_guard guard(releases->lock);
  if (transfer.isFaulty || releases->open.size() >= kMostReleases) releases->isAbandoned = true;
  if (releases->isAbandoned) {
    releases->open.clear();
    return {};
  }
  if (transfer.half == Half::kRelease) {
    releases->open[transfer.terms] = transfer.layouts;
    return {};
  }

  const auto release = releases->open.find(transfer.terms);
  if (release == releases->open.end()) return lacksRelease(transfer, *releases);
  const LayoutChange released = release->second;
  releases->open.erase(release);
  const auto aspects = static_cast<VkImageAspectFlags>(transfer.terms.range[0]);
  if (areEquivalent(released.from, transfer.layouts.from, aspects) &&
      areEquivalent(released.to, transfer.layouts.to, aspects)) {
    return {};
  }
  return formatText("the acquire from queue family {} {}, but its release {}", transfer.terms.source,
                    changeText(transfer.layouts), changeText(released));
}

void abandonTransfers(const Transfer& transfer) {
  Transfer faulty = transfer;
  faulty.isFaulty = true;
  submitTransfer(faulty);
}

}  // namespace strata::layouts
