#include "host/sets.h"

namespace strata::shader_check {

bool holdsBuffer(VkDescriptorType type) {
  return type >= VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER && type <= VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
}

SetShape::SetShape(const VkDescriptorSetLayoutCreateInfo& info) : flags(info.flags), identity(mix(0, {info.flags})) {
  constexpr uint32_t kMostSizesOfBinding = 1024;
  constexpr VkFlags kChangesLate =
      VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT | VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;
  const auto* chained = findInChain<VkDescriptorSetLayoutBindingFlagsCreateInfo>(info.pNext);
  const auto allFlags =
      chained != nullptr ? items(chained->pBindingFlags, chained->bindingCount) : std::span<const VkFlags>();
  size_t index = 0;
  for (const VkDescriptorSetLayoutBinding& given : items(info.pBindings, info.bindingCount)) {
    const VkFlags own = index < allFlags.size() ? allFlags[index] : 0;
    ++index;
    if (given.descriptorCount == 0) continue;
    Binding& binding =
        bindings.emplace_back(Binding{given.binding, given.descriptorCount, given.descriptorType, given.stageFlags});
    binding.isVariable = (own & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT) != 0;
    if (holdsBuffer(binding.type) && (own & kChangesLate) == 0) {
      binding.firstSize = sizeCount;
      binding.sizeCount = std::min(binding.count, kMostSizesOfBinding);
      sizeCount += binding.sizeCount;
    }
    if (holdsBuffer(binding.type) && binding.type >= VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC) {
      dynamicCount += binding.count;
    }
    uint64_t hash = mix(0, {binding.number, binding.count, static_cast<uint64_t>(binding.type), binding.stages, own});
    for (VkSampler sampler : items(given.pImmutableSamplers, binding.count)) hash = mix(hash, {handleValue(sampler)});
    // A sum, since the order of the bindings means nothing.
    identity += hash;
  }
  std::ranges::sort(bindings, {}, &Binding::number);
}

const SetShape::Binding* SetShape::find(uint32_t number) const {
  const auto found = std::ranges::lower_bound(bindings, number, {}, &Binding::number);
  return found != bindings.end() && found->number == number ? &*found : nullptr;
}

}  // namespace strata::shader_check

namespace strata {

VkResult hooks::vkCreateDescriptorSetLayout(Call<PFN_vkCreateDescriptorSetLayout>& call, VkDevice device,
                                            const VkDescriptorSetLayoutCreateInfo* pCreateInfo,
                                            const VkAllocationCallbacks* pAllocator,
                                            VkDescriptorSetLayout* pSetLayout) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pSetLayout);
  if (result != VK_SUCCESS || pSetLayout == nullptr) return result;
  // The store's copy lacks the pointers that are to be ignored.
  if (const auto* layout = objects::findTracked(objects::storeOf(call), *pSetLayout)) {
    shader_check::share(call, *pSetLayout, std::make_shared<const shader_check::SetShape>(layout->info));
  }
  return result;
}

}  // namespace strata
