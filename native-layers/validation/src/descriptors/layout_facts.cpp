// The functions about layouts that rules/descriptors declares.
#include <algorithm>
#include <bit>
#include <numeric>

#include "descriptors/push_command.h"
#include "descriptors/updates.h"
#include "lifecycle/uses.h"
#include "rules/descriptors/image-writes.h"
#include "rules/descriptors/layout-facts.h"
#include "rules/descriptors/pipeline-layouts.h"
#include "rules/descriptors/set-layouts.h"
#include "rules/descriptors/writes.h"

namespace strata::rules {
namespace {

using descriptors::BindingSummary;
using descriptors::SetLayoutSummary;

const SetLayoutSummary* setLayoutAt(const CallContext& call, VkPipelineLayout handle, uint32_t set) {
  const auto* layout = descriptors::findPipelineLayout(call, handle);
  return layout != nullptr && set < layout->sets.size() ? layout->sets[set].layout.get() : nullptr;
}

[[gnu::noinline]] const SetLayoutSummary* impliedLayout(Context& c) {
  const SetLayoutSummary* pushed = nullptr;
  if (const auto* push = c.place().enclosing<params::STRATA_PUSH_COMMAND>()) {
    pushed = setLayoutAt(c.call, push->layout, push->set);
  } else if (const auto* info = c.place().enclosing<VkDescriptorUpdateTemplateCreateInfo>()) {
    if (info->templateType == VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET) {
      return descriptors::findSetLayout(c.call, info->descriptorSetLayout);
    }
    pushed = setLayoutAt(c.call, info->pipelineLayout, info->set);
  }
  const bool isForPushes =
      pushed != nullptr && (pushed->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR) != 0;
  return isForPushes ? pushed : nullptr;
}

/// The bindings of a set or of the implied layout.
struct Shape {
  Shape(Context& c, VkDescriptorSet set) {
    if (set == VK_NULL_HANDLE) {
      layout = impliedLayout(c);
      return;
    }
    object = objects::findSure(c.call, set);
    if (object != nullptr) content = object->notes.find<descriptors::SetContent>();
    if (content != nullptr) layout = content->layout;
  }

  bool isPending(Context& c) const { return object != nullptr && lifecycle::findPendingUse(c.call.device(), *object); }

  const BindingSummary* find(uint32_t number) const { return layout != nullptr ? layout->find(number) : nullptr; }
  uint32_t countOf(const BindingSummary& binding) const {
    return content != nullptr ? content->countOf(binding) : binding.count;
  }

  std::span<const BindingSummary> from(uint32_t number) const {
    if (layout == nullptr) return {};
    return {std::ranges::lower_bound(layout->bindings, number, {}, &BindingSummary::number), layout->bindings.end()};
  }

  const objects::Object* object = nullptr;
  const descriptors::SetContent* content = nullptr;
  const SetLayoutSummary* layout = nullptr;
};

Shape knownShape(Context& c, VkDescriptorSet set) {
  const Shape shape(c, set);
  if (shape.layout == nullptr) c.doubt<bool>();
  return shape;
}

VkDescriptorSet targetOf(Context& c, const VkWriteDescriptorSet& write) {
  return isPush(c) ? VK_NULL_HANDLE : write.dstSet;
}

template <typename Agree>
bool allAgree(const Shape& shape, uint32_t number, uint64_t end, Agree agree) {
  const std::span<const BindingSummary> bindings = shape.from(number);
  uint64_t passed = 0;
  for (const BindingSummary& binding : bindings) {
    if (passed >= end) break;
    if (shape.countOf(binding) != 0 && !agree(bindings.front(), binding)) return false;
    passed += shape.countOf(binding);
  }
  return true;
}

}  // namespace

bool isPush(Context& c) { return c.call.commandBufferIfAny() != nullptr; }

bool hasBinding(Context& c, VkDescriptorSet set, uint32_t binding) {
  return knownShape(c, set).find(binding) != nullptr;
}

VkDescriptorType typeOf(Context& c, VkDescriptorSet set, uint32_t binding) {
  const BindingSummary* found = Shape(c, set).find(binding);
  return found != nullptr ? found->type : c.doubt<VkDescriptorType>();
}

uint32_t countOf(Context& c, VkDescriptorSet set, uint32_t binding) {
  const Shape shape = knownShape(c, set);
  const BindingSummary* found = shape.find(binding);
  return found != nullptr ? shape.countOf(*found) : 0;
}

bool hasBindingsFrom(Context& c, VkDescriptorSet set, uint32_t binding) {
  return !knownShape(c, set).from(binding).empty();
}

bool hasImmutableSamplers(Context& c, VkDescriptorSet set, uint32_t binding) {
  const BindingSummary* found = knownShape(c, set).find(binding);
  return found != nullptr && !found->immutableSamplers.empty();
}

uint32_t layoutFlagsOf(Context& c, VkDescriptorSet set) {
  const SetLayoutSummary* layout = knownShape(c, set).layout;
  return layout != nullptr ? layout->flags : 0;
}

uint64_t descriptorsFrom(Context& c, VkDescriptorSet set, uint32_t binding) {
  const Shape shape = knownShape(c, set);
  uint64_t count = 0;
  for (const BindingSummary& each : shape.from(binding)) count += shape.countOf(each);
  return count;
}

uint64_t positionOf(Context& c, VkDescriptorSet set, uint32_t binding) {
  return descriptorsFrom(c, set, 0) - descriptorsFrom(c, set, binding);
}

bool agreeInType(Context& c, VkDescriptorSet set, uint32_t binding, uint64_t end) {
  return allAgree(knownShape(c, set), binding, end, [](const BindingSummary& one, const BindingSummary& other) {
    return one.type == other.type && one.stages == other.stages;
  });
}

bool agreeInSamplers(Context& c, VkDescriptorSet set, uint32_t binding, uint64_t end) {
  return allAgree(knownShape(c, set), binding, end, [](const BindingSummary& one, const BindingSummary& other) {
    return one.immutableSamplers.empty() == other.immutableSamplers.empty();
  });
}

bool isPushedSet(Context& c, VkPipelineLayout layout, uint32_t set) {
  if (descriptors::findPipelineLayout(c.call, layout) == nullptr) return c.doubt<bool>();
  const SetLayoutSummary* found = setLayoutAt(c.call, layout, set);
  return found != nullptr && (found->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR) != 0;
}

[[gnu::flatten]] bool isPlainWrite(Context& c, const VkWriteDescriptorSet& write) {
  const Shape shape(c, targetOf(c, write));
  const BindingSummary* binding = shape.find(write.dstBinding);
  return binding != nullptr && binding->type == write.descriptorType && binding->immutableSamplers.empty() &&
         uint64_t{write.dstArrayElement} + write.descriptorCount <= shape.countOf(*binding) && !shape.isPending(c);
}

bool isHeldByPendingWork(Context& c, VkDescriptorSet set, uint32_t binding) {
  const Shape shape(c, set);
  const BindingSummary* found = shape.find(binding);
  return found != nullptr && (found->flags & descriptors::kUpdatableWhileBound) == 0 && shape.isPending(c);
}

bool takesSamplers(Context& c, const VkWriteDescriptorSet& write) {
  // The store's answer, since it decides whether a rule sees the sampler.
  const objects::Store& store = objects::storeOf(c.call);
  const auto* push = c.place().enclosing<params::STRATA_PUSH_COMMAND>();
  if (push != nullptr) return store.pushTakesSampler(push->layout, push->set, write.dstBinding);
  return !isPush(c) && store.setTakesSampler(write.dstSet, write.dstBinding);
}

VkSampler immutableSamplerFor(Context& c, const VkWriteDescriptorSet& write, uint32_t index) {
  const Shape shape = knownShape(c, targetOf(c, write));
  uint64_t element = uint64_t{write.dstArrayElement} + index;
  for (const BindingSummary& binding : shape.from(write.dstBinding)) {
    if (element >= shape.countOf(binding)) {
      element -= shape.countOf(binding);
      continue;
    }
    if (binding.immutableSamplers.empty()) break;
    const objects::Object* sampler = binding.immutableSamplers[element].get();
    return sampler != nullptr ? std::bit_cast<VkSampler>(sampler->handle()) : c.doubt<VkSampler>();
  }
  return VK_NULL_HANDLE;
}

uint32_t repeatedBindingIn(Context& c, const VkDescriptorSetLayoutCreateInfo& info) {
  const auto bindings = items(info.pBindings, info.bindingCount);
  const auto numberAt = [&](uint32_t index) { return bindings[index].binding; };
  std::vector<uint32_t> order(bindings.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, numberAt);
  const auto twin = std::ranges::adjacent_find(order, {}, numberAt);
  return twin != order.end() ? std::max(twin[0], twin[1]) : info.bindingCount;
}

uint64_t countIn(Context& c, const VkPipelineLayoutCreateInfo& info, uint32_t types, bool perStage,
                 bool withAfterBind) {
  // Those of ray tracing and mesh shading are among the first 16.
  std::array<uint64_t, 16> seen{};
  uint64_t all = 0;
  for (VkDescriptorSetLayout handle : items(info.pSetLayouts, info.setLayoutCount)) {
    const SetLayoutSummary* layout = descriptors::findSetLayout(c.call, handle);
    if (layout == nullptr) continue;
    if (!withAfterBind && (layout->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT) != 0) continue;
    for (const BindingSummary& binding : layout->bindings) {
      const bool isInline = binding.type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
      const uint32_t bit = isInline ? 31 : std::min<uint32_t>(binding.type, 30);
      if ((types >> bit & 1) == 0 || binding.stages == 0) continue;
      const uint32_t count = isInline ? std::min(binding.count, 1U) : binding.count;
      all += count;
      for (uint32_t left = binding.stages & 0xffff; left != 0; left &= left - 1) seen[std::countr_zero(left)] += count;
    }
  }
  return perStage ? std::ranges::max(seen) : all;
}

}  // namespace strata::rules
