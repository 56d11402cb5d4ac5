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

uint32_t revisionOf(const Object& object) {
  const Usage* usage = object.notes.find<Usage>();
  return usage != nullptr ? usage->revision() : 0;
}

template <typename Handle>
bool excludesFamily(const Object& resource, uint32_t family) {
  const auto& info = static_cast<const objects::Tracked<Handle>&>(resource).info;
  if (info.sharingMode != VK_SHARING_MODE_CONCURRENT) return false;
  const auto families = items(info.pQueueFamilyIndices, info.queueFamilyIndexCount);
  return !families.empty() && std::ranges::find(families, family) == families.end();
}

}  // namespace

bool Use::isStale() const {
  return wasDestroyed() || (revisionOf(*object) != revision && !object->ambiguous.load(std::memory_order_relaxed));
}

size_t Uses::probe(const Object& object) const {
  size_t slot = slotOf(object);
  while (slots_[slot] != nullptr && slots_[slot] != &object) slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

void Uses::resize(size_t count) {
  slots_.assign(std::bit_ceil(std::max(kFewestSlots, count * 4)), nullptr);
  shift_ = 64 - static_cast<unsigned>(std::countr_zero(slots_.size()));
}

bool Uses::insert(const Object& object) {
  const Object*& slot = slots_[probe(object)];
  if (slot != nullptr) return false;
  slot = &object;
  if (++size_ * 2 <= slots_.size()) return true;
  const std::vector<const Object*> outgrown = slots_;
  resize(size_);
  for (const Object* each : outgrown) {
    if (each != nullptr) slots_[probe(*each)] = each;
  }
  return true;
}

void Uses::clear() {
  // The next recording is likely to be like the last.
  if (size_ != 0 || slots_.empty()) resize(size_);
  size_ = 0;
  uses_.clear();
  layouts_.clear();
  unshared_.clear();
}

void Uses::addUnseen(const CallContext& call, Object& object) {
  if (!insert(object) || object.ambiguous.load(std::memory_order_relaxed)) return;
  const Use use{&object, object.handle(), object.generation.load(std::memory_order_relaxed), revisionOf(object),
                siteOf(call)};
  if (object.kind == Kind::VkPipelineLayout) return layouts_.push_back(use);
  uses_.push_back(use);
  if (object.pool != nullptr) add(call, *object.pool);

  if (object.kind == Kind::VkBuffer || object.kind == Kind::VkImage) {
    const uint32_t family = call.commandBuffer().queueFamily;
    if ((object.kind == Kind::VkBuffer ? excludesFamily<VkBuffer> : excludesFamily<VkImage>)(object, family)) {
      unshared_.push_back(use);
    }
    const auto* binding = object.notes.find<resources::Binding>();
    if (Object* memory = binding != nullptr ? binding->memory.get() : nullptr) add(call, *memory);
  } else if (const Foundation* foundation = object.notes.find<Foundation>()) {
    for (const Foundation::Part& part : foundation->parts) {
      const Use former{part.object, part.handle, part.generation, 0, use.site};
      if (former.wasDestroyed()) {
        uses_.push_back(former);
      } else {
        add(call, *part.object);
      }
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
  const auto found = std::ranges::find_if(uses_, &Use::isStale);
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
