#include "descriptors/bound_sets.h"

#include <algorithm>

#include "strata/modules/rules/device_facts.h"

namespace strata::descriptors {
namespace {

bool hasOtherWaysToBind(Device& device) {
  const auto isOn = [&](const char* name) {
    const Extension extension = findExtension(name);
    return extension != Extension::none && device.has(extension);
  };
  constexpr const char* kOthers[] = {"VK_KHR_maintenance6", "VK_EXT_descriptor_buffer", "VK_EXT_descriptor_heap",
                                     "VK_EXT_shader_object"};
  return device.apiVersion > VK_API_VERSION_1_3 || !device.state<rules::DeviceFacts>().unknownExtension.empty() ||
         std::ranges::any_of(kOthers, isOn);
}

bool isFromProtectedPool(CommandBuffer& buffer) {
  const auto* pool = objects::findSure(buffer.device.state<objects::Store>(), buffer.pool);
  return pool != nullptr && (pool->info.flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT) != 0;
}

}  // namespace

void BindPoint::disturb(const PipelineLayoutSummary& layout, uint32_t index) {
  const auto isFirm = [](const BoundSet& set) { return set.state == BoundSet::State::kBound && !set.isIndependent; };
  const bool replacesOther = isFirm(sets[index]);
  for (uint32_t other = 0; other < sets.size(); ++other) {
    BoundSet& set = sets[other];
    if (!isFirm(set)) continue;
    if (other < index ? set.compatibility != layout.sets[other].compatibility : replacesOther) {
      set = {BoundSet::State::kDisturbed};
    }
  }
}

SetContent* BindPoint::bindPushed(const CallContext& call, const PipelineLayoutSummary& layout, uint32_t index) {
  constexpr size_t kMaxKept = 32;
  const SharedSetLayout& wanted = layout.sets[index].layout;
  if (wanted == nullptr) {
    bind(layout, index, nullptr, nullptr);
    return nullptr;
  }
  const bool continues = index < sets.size() && sets[index].content == &pushed_ && pushed_.layout->hash == wanted->hash;
  if (!continues) {
    for (BoundSet& set : sets) {
      if (set.content == &pushed_ && &set != sets.data() + index) set = {BoundSet::State::kUnknown};
    }
    if (std::ranges::find(pushedLayouts_, wanted) == pushedLayouts_.end()) {
      if (pushedLayouts_.size() == kMaxKept) pushedLayouts_.clear();
      pushedLayouts_.push_back(wanted);
    }
    pushed_.reset(call, *wanted, 0);
  }
  bind(layout, index, nullptr, &pushed_);
  ++pushes;
  return &pushed_;
}

void BindPoint::clear() {
  sets.clear();
  isKnown = true;
  hasChanged = true;
}

Bindings::Bindings(CommandBuffer& buffer)
    : isFollowed(!hasOtherWaysToBind(buffer.device)),
      needsConstants(!buffer.device.state<rules::DeviceFacts>().has(rules::Feature::maintenance4)),
      isProtected(isFromProtectedPool(buffer)),
      losses(buffer.device.state<Losses>()) {}

void Bindings::clear() {
  for (BindPoint& point : points) point.clear();
  constants = {};
  ++era;
}

void Bindings::defer(const Deferred& check) {
  // Draws come back to the same few sets, and a repeat only costs time.
  constexpr size_t kRecent = 16;
  const auto covers = [&](const Deferred& other) {
    return other.set == check.set && other.binding == check.binding && other.count >= check.count;
  };
  if (std::ranges::none_of(std::span(deferred).last(std::min(deferred.size(), kRecent)), covers)) {
    deferred.push_back(check);
  }
}

}  // namespace strata::descriptors
