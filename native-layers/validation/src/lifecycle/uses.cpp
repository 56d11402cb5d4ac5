#include "lifecycle/uses.h"

#include <algorithm>
#include <bit>

#include "lifecycle/foundation.h"
#include "queues/progress.h"
#include "resources/memory_state.h"

namespace strata::lifecycle {
namespace {

using objects::Kind;
using objects::Object;

constexpr size_t kFewestSlots = 64;

template <typename Handle>
bool excludesFamily(const Object& resource, uint32_t family) {
  const auto& info = static_cast<const objects::Tracked<Handle>&>(resource).info;
  if (info.sharingMode != VK_SHARING_MODE_CONCURRENT) return false;
  const auto families = items(info.pQueueFamilyIndices, info.queueFamilyIndexCount);
  return !families.empty() && std::ranges::find(families, family) == families.end();
}

}  // namespace

size_t Uses::probe(const Object& object) const {
  size_t slot = slotOf(object);
  while (slots_[slot] != nullptr && slots_[slot] != &object) slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

void Uses::resize(size_t count) {
  slots_.assign(std::bit_ceil(std::max(kFewestSlots, count * 4)), nullptr);
  limit_ = slots_.size() / 2;
  shift_ = 64 - static_cast<unsigned>(std::countr_zero(slots_.size()));
}

[[gnu::noinline]] void Uses::grow() {
  const std::vector<const Object*> outgrown = slots_;
  resize(size_);
  for (const Object* each : outgrown) {
    if (each != nullptr) slots_[probe(*each)] = each;
  }
}

[[gnu::always_inline]] inline bool Uses::insert(const Object& object) {
  const Object*& slot = slots_[probe(object)];
  if (slot != nullptr) return false;
  slot = &object;
  if (++size_ > limit_) grow();
  return true;
}

void Uses::clear() {
  // The next recording is likely to be like the last.
  if (size_ != 0 || slots_.empty()) resize(size_);
  size_ = 0;
  uses_.clear();
  unshared_.clear();
}

void Uses::addUnseen(const CallContext& call, Object& first) {
  const Site site = siteOf(call);
  // Most objects rest on at most one other, and need no recursion.
  for (Object* object = &first; object != nullptr;) {
    if (!insert(*object) || object->ambiguous.load(std::memory_order_relaxed)) return;
    const Kind kind = object->kind;
    Use& use = uses_.emplace_back();
    use = {object, object->handle(), object->generation.load(std::memory_order_relaxed), revisionOf(*object), site};
    if (kind == Kind::VkBuffer || kind == Kind::VkImage) {
      const uint32_t family = call.commandBuffer().queueFamily;
      if (kind == Kind::VkBuffer ? excludesFamily<VkBuffer>(*object, family)
                                 : excludesFamily<VkImage>(*object, family)) {
        unshared_.push_back(use);
      }
      const auto* binding = object->pool == nullptr ? object->notes.find<resources::Binding>() : nullptr;
      object = binding != nullptr ? binding->memory.get() : object->pool;
    } else {
      if (hasFoundation(kind)) addFoundation(call, *object, site);
      object = object->pool;
    }
  }
}

void Uses::addFoundation(const CallContext& call, const Object& object, Site site) {
  const Foundation* foundation = object.notes.find<Foundation>();
  if (foundation == nullptr) return;
  for (const Foundation::Part& part : foundation->parts) {
    const Use former{part.object, part.handle, part.generation, 0, site};
    if (former.wasDestroyed()) {
      uses_.push_back(former);
    } else {
      // The hooks that follow are about to ask for it.
      objects::keepRecent(call, part.object->kind, part.object);
      add(call, *part.object);
    }
  }
}

void Uses::merge(const Uses& secondary, uint32_t offset) {
  const auto adopted = [offset](Use use) {
    use.site = use.site.shifted(offset);
    use.isOfSecondary = true;
    return use;
  };
  for (const Use& use : secondary.unshared_) {
    if (!contains(*use.object)) unshared_.push_back(adopted(use));
  }
  for (const Use& use : secondary.uses_) {
    if (use.wasDestroyed() || insert(*use.object)) uses_.push_back(adopted(use));
  }
}

const Use* Uses::findStale() const {
  const auto found = std::ranges::find_if(uses_, [](const Use& use) { return use.isStale(); });
  return found != uses_.end() ? &*found : nullptr;
}

PendingUse findPendingUse(Device& device, const Usage& usage) {
  const auto& progress = device.state<queues::Progress>();
  for (const Usage::Stamp& stamp : usage.stamps()) {
    const queues::Point point = stamp.point.load(std::memory_order_relaxed);
    if (progress.isPending(point)) return {progress.queueOf(point), stamp.user.load(std::memory_order_relaxed)};
  }
  return {};
}

}  // namespace strata::lifecycle
