#include "descriptors/screening.h"

#include "descriptors/attachments.h"
#include "lifecycle/uses.h"

namespace strata::descriptors {
namespace {

constexpr VkDescriptorBindingFlags kPartial = VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
constexpr VkDescriptorBindingFlags kAfterBind = VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT;

bool isReadable(const BoundSet& set) {
  return set.state == BoundSet::State::kBound && !set.object.wasDestroyed() && set.content->isKnown();
}

struct Found {
  const Descriptor* descriptor = nullptr;
  VkDescriptorType type{};
};

/// Nothing where the descriptor need not be valid yet, or may never be used.
inline Found settledAt(const BindPoint& point, const Slot& slot) {
  if (slot.set >= point.sets.size() || !isReadable(point.sets[slot.set])) return {};
  const SetContent& content = *point.sets[slot.set].content;
  const BindingSummary* binding = content.layout->find(slot.binding);
  if (binding == nullptr || (binding->flags & (kPartial | kAfterBind)) != 0) return {};
  const std::span<const Descriptor> descriptors = content.descriptorsOf(*binding);
  return slot.element < descriptors.size() ? Found{&descriptors[slot.element], binding->type} : Found{};
}

inline void noteUse(const CallContext& call, const Descriptor& descriptor) {
  auto& uses = call.commandBuffer().state<lifecycle::Uses>();
  if (objects::Object* resource = descriptor.resource.get()) uses.add(call, *resource);
  if (objects::Object* sampler = descriptor.sampler.get()) uses.add(call, *sampler);
}

bool mayMismatch(Traits view, Traits sampler) {
  return (sampler & kUnnormalized) != 0 || ((sampler & kLinear) != 0 && (view & kLacksLinear) != 0) ||
         ((sampler & kMinMax) != 0 && (view & kLacksMinMax) != 0);
}

}  // namespace

Screening::Screening(CommandBuffer& buffer)
    : bindings(buffer.state<Bindings>()),
      pipelines_(buffer.state<pipelines::BoundPipelines>()),
      transitions_(buffer.state<layouts::Transitions>()) {}

bool Screening::screen(CallContext& call, VkPipelineBindPoint bindPoint) {
  BindPoint& point = bindings.points[bindPoint];
  const pipelines::BoundPipeline* pipeline = pipelines_.at(bindPoint);
  const pipelines::PipelineSummary* summary = pipeline->summary();
  if (summary == nullptr || !bindings.isFollowed || !point.isKnown) return false;
  Seen& seen = seen_[bindPoint];
  if (seen.version != pipeline->version) {
    objects::Object* object = pipeline->object.get();
    seen = {pipeline->version, 0, object != nullptr ? needsOf(*object, *summary) : nullptr};
  }
  if (seen.needs == nullptr) return false;

  const Needs& needs = *seen.needs;
  suspects.clear();
  missingSet = kNoSet;
  for (const SetNeeds& set : needs.sets) {
    static constexpr BoundSet kNone;
    const BoundSet& bound = set.index < point.sets.size() ? point.sets[set.index] : kNone;
    if (bound.state == BoundSet::State::kUnknown) continue;
    const bool isCompatible = bound.compatibility == set.compatibility ||
                              ((needs.hasIndependentSets || bound.isIndependent) && bound.layoutHash == set.layoutHash);
    if (isCompatible) {
      screenSet(call, point, set);
    } else if (missingSet == kNoSet) {
      missingSet = set.index;
      missingState = bound.state;
    }
  }
  lacksConstants = bindings.needsConstants && needs.readsConstants &&
                   !needs.constantsAreAmong(bindings.constants.wordsSetWith(needs.pushCompatibility));
  seen.stamp = bindings.era + transitions_.count;
  point.hasChanged = lacksConstants || missingSet != kNoSet || !suspects.empty();
  return point.hasChanged;
}

inline void Screening::screenSet(CallContext& call, const BindPoint& point, const SetNeeds& needs) {
  const BoundSet& set = point.sets[needs.index];
  const bool isPushed = set.object == Link();
  // Each of these only ever rises, so their sum changes when any does.
  const Cleared now{set.content, &needs,
                    bindings.era + (needs.hasImages ? transitions_.count : 0) + (isPushed ? point.pushes : 0)};
  const uint64_t key = reinterpret_cast<uintptr_t>(set.content) ^ reinterpret_cast<uintptr_t>(&needs);
  Cleared& cleared = cleared_[(key * 0x9e3779b97f4a7c15 >> 32) % cleared_.size()];
  if (cleared == now || !isReadable(set)) return;

  const size_t before = suspects.size();
  for (const SetNeeds::Binding& binding : needs.bindings) screenBinding(call, set, needs.index, binding);
  if (suspects.size() != before) return;
  for (const Access& access : needs.accesses) screenAccess(call, point, access);
  if (suspects.size() == before && !needs.reachesOut) cleared = now;
}

[[gnu::always_inline]] inline void Screening::screenBinding(CallContext& call, const BoundSet& set, uint32_t index,
                                                            const SetNeeds::Binding& needed) {
  SetContent& content = *set.content;
  const BindingSummary* binding = content.layout->find(needed.number);
  if (binding == nullptr || (binding->flags & kPartial) != 0) return;
  const std::span<const Descriptor> all = content.descriptorsOf(*binding);
  const auto count = static_cast<uint32_t>(std::min<size_t>(needed.count, all.size()));
  if ((binding->flags & kAfterBind) == 0) {
    const uint32_t element = content.firstInvalid(*binding, count, bindings.losses);
    if (element < count) {
      suspects.push_back({set.object, {index, needed.number, element}, binding->type, all[element]});
      suspects.back().descriptor.traits = currentTraits(all[element]);
      return;
    }
    if (count <= SetContent::kMaxListed) {
      for (const Descriptor& descriptor : all.first(count)) noteUse(call, descriptor);
      return;
    }
  }
  // What is pushed is gone by then, and is listed by the push itself.
  if (set.object != Link()) bindings.defer({set.object, &content, binding, count, index, lifecycle::siteOf(call)});
}

[[gnu::always_inline]] inline void Screening::screenAccess(CallContext& call, const BindPoint& point,
                                                           const Access& access) {
  const auto [descriptor, type] = settledAt(point, access.slot);
  const objects::Object* resource = descriptor != nullptr ? descriptor->resource.get() : nullptr;
  if (resource == nullptr) return;
  if (access.sampler) {
    const Descriptor* sampler = settledAt(point, *access.sampler).descriptor;
    if (sampler == nullptr || !mayMismatch(descriptor->traits, sampler->traits)) return;
    suspects.push_back({point.sets[access.slot.set].object, access.slot, type, *descriptor, &access});
    suspects.back().descriptor.sampler = sampler->sampler;
    return;
  }

  noteUse(call, *descriptor);
  const bool isGraphics = access.stage != VK_SHADER_STAGE_COMPUTE_BIT;
  const Traits ofProtection = !bindings.isProtected                  ? Traits{kProtected}
                              : (access.uses & spirv::kWritten) != 0 ? kProtected | kUnprotected
                                                                     : 0;
  bool isSuspect = (descriptor->traits & ofProtection) != 0 ||
                   ((descriptor->traits & access.unwanted) != 0 && !access.hasAliasFor(descriptor->traits));
  if (resource->kind == objects::Kind::VkImageView) {
    const auto view = std::bit_cast<VkImageView>(resource->handle());
    layouts::expectView(call, view, descriptor->layout, "VUID-VkDescriptorImageInfo-imageLayout-00344");
    if (type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT) {
      isSuspect = isSuspect || !showsInput(call, view, inputIndexOf(access));
    } else if (isGraphics && (descriptor->traits & kAttachable) != 0) {
      isSuspect = isSuspect || overlapOf(call, view).isAny;
    }
  }
  if (isSuspect) suspects.push_back({point.sets[access.slot.set].object, access.slot, type, *descriptor, &access});
}

}  // namespace strata::descriptors
