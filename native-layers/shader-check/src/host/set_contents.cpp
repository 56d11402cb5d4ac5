#include "host/sets.h"
#include "probes/buffers.h"

namespace strata::shader_check {
namespace {

using probes::slot::kUnknown;

bool holdsTexels(VkDescriptorType type) {
  return type == VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER || type == VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER;
}

uint32_t boundBytes(const CallContext& call, const VkDescriptorBufferInfo& info) {
  if (info.buffer == VK_NULL_HANDLE) return kUnknown;
  VkDeviceSize bytes = info.range;
  if (bytes == VK_WHOLE_SIZE) {
    if (const auto* buffer = objects::findSure(objects::storeOf(call), info.buffer)) {
      bytes = buffer->info.size - info.offset;
    }
  }
  return static_cast<uint32_t>(std::min<VkDeviceSize>(bytes, kUnknown));
}

void copySizes(const CallContext& call, const VkCopyDescriptorSet& copy) {
  auto* to = objects::findNote<SetContents>(call, copy.dstSet);
  const SetShape::Binding* target = to != nullptr ? to->shape->find(copy.dstBinding) : nullptr;
  if (target == nullptr || !holdsBuffer(target->type)) return;
  std::vector<uint32_t> sizes;
  if (const auto* from = objects::findNote<SetContents>(call, copy.srcSet)) {
    from->shape->walk(copy.srcBinding, copy.srcArrayElement, copy.descriptorCount,
                      [&](const SetShape::Binding& binding, uint32_t element, uint32_t) {
                        sizes.push_back(from->answer({0, binding.number, element}));
                      });
  }
  to->shape->walk(copy.dstBinding, copy.dstArrayElement, copy.descriptorCount,
                  [&](const SetShape::Binding& binding, uint32_t element, uint32_t index) {
                    if (element >= binding.sizeCount) return;
                    to->sizes[binding.firstSize + element] = index < sizes.size() ? sizes[index] : kUnknown;
                  });
}

}  // namespace

size_t descriptorBytes(VkDescriptorType type) {
  if (holdsBuffer(type)) return sizeof(VkDescriptorBufferInfo);
  if (holdsTexels(type) || type == VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR) return sizeof(VkBufferView);
  return type <= VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT ? sizeof(VkDescriptorImageInfo) : 0;
}

Update updateOf(const VkWriteDescriptorSet& write) {
  const VkDescriptorType type = write.descriptorType;
  const void* first = write.pImageInfo;
  if (holdsBuffer(type)) first = write.pBufferInfo;
  if (holdsTexels(type)) first = write.pTexelBufferView;
  if (type == VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR) {
    const auto* chained = findInChain<VkWriteDescriptorSetAccelerationStructureKHR>(write.pNext);
    first = chained != nullptr ? chained->pAccelerationStructures : nullptr;
  }
  const uint32_t count = first != nullptr ? write.descriptorCount : 0;
  return {write.dstBinding, write.dstArrayElement, count, type, first, descriptorBytes(type)};
}

Update updateOf(const VkDescriptorUpdateTemplateEntry& entry, const void* data) {
  if (data == nullptr) return {};
  return {entry.dstBinding,
          entry.dstArrayElement,
          entry.descriptorCount,
          entry.descriptorType,
          static_cast<const char*>(data) + entry.offset,
          entry.stride};
}

void SetContents::start(const std::shared_ptr<const SetShape>& layout, uint32_t variable) {
  if (shape != layout) shape = layout;
  variableCount = variable;
  sizes.assign(shape->sizeCount, kUnknown);
}

void SetContents::write(const CallContext& call, const Update& update) {
  if (!holdsBuffer(update.type)) return;
  shape->walk(update.binding, update.element, update.count,
              [&](const SetShape::Binding& binding, uint32_t element, uint32_t index) {
                if (element >= binding.sizeCount) return;
                VkDescriptorBufferInfo info;
                std::memcpy(&info, static_cast<const char*>(update.first) + index * update.stride, sizeof info);
                sizes[binding.firstSize + element] = boundBytes(call, info);
              });
}

uint32_t SetContents::answer(const probes::Fact& fact) const {
  const SetShape::Binding* binding = shape->find(fact.binding);
  if (binding == nullptr) return kUnknown;
  if (fact.element == probes::Fact::kCount) return binding->isVariable ? variableCount : binding->count;
  return fact.element < binding->sizeCount ? sizes[binding->firstSize + fact.element] : kUnknown;
}

}  // namespace strata::shader_check

namespace strata {

using namespace shader_check;

VkResult hooks::vkAllocateDescriptorSets(Call<PFN_vkAllocateDescriptorSets>& call, VkDevice device,
                                         const VkDescriptorSetAllocateInfo* pAllocateInfo,
                                         VkDescriptorSet* pDescriptorSets) {
  const VkResult result = call.next(device, pAllocateInfo, pDescriptorSets);
  if (result != VK_SUCCESS || pAllocateInfo == nullptr) return result;
  for (VkDescriptorSet handle : items(pDescriptorSets, pAllocateInfo->descriptorSetCount)) {
    auto* set = objects::findSure(objects::storeOf(call), handle);
    if (set == nullptr) continue;
    const auto& shape = sharedOf<SetShape>(call, set->state.layoutHandle);
    const auto* counts = findInChain<VkDescriptorSetVariableDescriptorCountAllocateInfo>(set->info.pNext);
    if (shape) set->notes.edit<SetContents>().start(shape, counts != nullptr ? *counts->pDescriptorCounts : 0);
  }
  return result;
}

void hooks::vkUpdateDescriptorSets(Call<PFN_vkUpdateDescriptorSets>& call, VkDevice device,
                                   uint32_t descriptorWriteCount, const VkWriteDescriptorSet* pDescriptorWrites,
                                   uint32_t descriptorCopyCount, const VkCopyDescriptorSet* pDescriptorCopies) {
  for (const VkWriteDescriptorSet& write : items(pDescriptorWrites, descriptorWriteCount)) {
    if (!holdsBuffer(write.descriptorType)) continue;
    if (auto* contents = objects::findNote<SetContents>(call, write.dstSet)) contents->write(call, updateOf(write));
  }
  for (const VkCopyDescriptorSet& copy : items(pDescriptorCopies, descriptorCopyCount)) copySizes(call, copy);
  call.next(device, descriptorWriteCount, pDescriptorWrites, descriptorCopyCount, pDescriptorCopies);
}

void hooks::vkUpdateDescriptorSetWithTemplate(Call<PFN_vkUpdateDescriptorSetWithTemplate>& call, VkDevice device,
                                              VkDescriptorSet descriptorSet,
                                              VkDescriptorUpdateTemplate descriptorUpdateTemplate, const void* pData) {
  auto* contents = objects::findNote<SetContents>(call, descriptorSet);
  const auto* form = objects::findTracked(objects::storeOf(call), descriptorUpdateTemplate);
  if (contents != nullptr && form != nullptr) {
    for (const auto& entry : items(form->info.pDescriptorUpdateEntries, form->info.descriptorUpdateEntryCount)) {
      contents->write(call, updateOf(entry, pData));
    }
  }
  call.next(device, descriptorSet, descriptorUpdateTemplate, pData);
}

}  // namespace strata
