// Turns the data of an update template into writes, and has those checked and followed like any others.
#include <memory_resource>

#include "descriptors/bound_sets.h"
#include "descriptors/push_command.h"
#include "descriptors/updates.h"
#include "modules/descriptor_templates.h"
#include "modules/parameters.h"
#include "parameters/pointers.h"
#include "report/finding.h"
#include "strata/support/format.h"

namespace strata::descriptors {
namespace {

/// One write for each entry of the template.
class TemplateWrites {
 public:
  TemplateWrites(CallContext& call, VkDescriptorUpdateTemplate handle, VkDescriptorSet set, const void* data,
                 const char* dataId) {
    const auto* tracked = objects::findSure(call, handle);
    if (tracked == nullptr || call.hasErrors()) return;
    bindPoint = tracked->info.pipelineBindPoint;
    const auto entries = items(tracked->info.pDescriptorUpdateEntries, tracked->info.descriptorUpdateEntryCount);
    writes.reserve(entries.size());
    for (const VkDescriptorUpdateTemplateEntry& entry : entries) {
      // Offsets may be whole addresses, with a null pData.
      const auto first = reinterpret_cast<uintptr_t>(data) + entry.offset;
      if (entry.descriptorCount == 0) continue;
      if (!parameters::isPlausible(std::bit_cast<const void*>(first))) {
        report::error(call, dataId, [&](messages::Message& message) {
          message.text = formatText("pData ({:#x}) does not point to the template's data", handleValue(data));
        });
        call.veto();
        return;
      }
      if (entry.descriptorCount > SetContent::kMaxDescriptors || !add(entry, set, first)) return;
    }
    isComplete = true;
  }

  uint32_t count() const { return static_cast<uint32_t>(writes.size()); }

 private:
  template <typename T>
  const T* gather(const VkDescriptorUpdateTemplateEntry& entry, uintptr_t first) {
    const bool isArray = entry.descriptorCount == 1 || entry.stride == sizeof(T);
    if (isArray && first % alignof(T) == 0) return std::bit_cast<const T*>(first);
    T* copies = std::pmr::polymorphic_allocator<T>(&memory_).allocate(entry.descriptorCount);
    for (uint32_t index = 0; index < entry.descriptorCount; ++index) {
      copies[index] = parameters::load<T>(std::bit_cast<const void*>(first + index * entry.stride));
    }
    return copies;
  }

  /// False for the descriptor types of extensions.
  bool add(const VkDescriptorUpdateTemplateEntry& entry, VkDescriptorSet set, uintptr_t first) {
    VkWriteDescriptorSet& write =
        writes.emplace_back(VkWriteDescriptorSet{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, set, entry.dstBinding,
                                                 entry.dstArrayElement, entry.descriptorCount, entry.descriptorType});
    switch (entry.descriptorType) {
      case VK_DESCRIPTOR_TYPE_SAMPLER:
      case VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER:
      case VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE:
      case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
      case VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT:
        write.pImageInfo = gather<VkDescriptorImageInfo>(entry, first);
        return true;
      case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
      case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER:
        write.pTexelBufferView = gather<VkBufferView>(entry, first);
        return true;
      case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
      case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
      case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
      case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC:
        write.pBufferInfo = gather<VkDescriptorBufferInfo>(entry, first);
        return true;
      case VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK:
        write.pNext = std::pmr::polymorphic_allocator<>(&memory_).new_object<VkWriteDescriptorSetInlineUniformBlock>(
            VkWriteDescriptorSetInlineUniformBlock{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK, nullptr,
                                                   entry.descriptorCount, std::bit_cast<const void*>(first)});
        return true;
      default:
        return false;
    }
  }

  // Enough for any push, which therefore allocates nothing.
  std::array<std::byte, 4096> stack_;
  std::pmr::monotonic_buffer_resource memory_{stack_.data(), stack_.size()};

 public:
  std::pmr::vector<VkWriteDescriptorSet> writes{&memory_};
  VkPipelineBindPoint bindPoint = VK_PIPELINE_BIND_POINT_MAX_ENUM;
  bool isComplete = false;
};

/// Sends the arguments through a frequent command's walk and so its rules, and no further. Their findings become the
/// call's own.
template <typename... Parameters>
void checkAs(CallContext& call, typename Call<void(VKAPI_PTR*)(Parameters...)>::Hook walk, Parameters... arguments) {
  using Inner = Call<void(VKAPI_PTR*)(Parameters...)>;
  static thread_local bool arrived;
  const typename Inner::Hook hooks[] = {walk, [](Inner&, Parameters...) { arrived = true; }, nullptr};
  Inner inner(call.command(), hooks);
  inner.bind(call.device());
  if (CommandBuffer* buffer = call.commandBufferIfAny()) inner.bind(*buffer);
  arrived = false;
  inner.next(arguments...);
  if (inner.hasErrors()) call.noteError();
  if (!arrived) call.veto();
}

}  // namespace
}  // namespace strata::descriptors

namespace strata::descriptor_templates {

void hooks::vkUpdateDescriptorSetWithTemplate(Call<PFN_vkUpdateDescriptorSetWithTemplate>& call, VkDevice device,
                                              VkDescriptorSet descriptorSet,
                                              VkDescriptorUpdateTemplate descriptorUpdateTemplate, const void* pData) {
  using namespace descriptors;
  const TemplateWrites decoded(call, descriptorUpdateTemplate, descriptorSet, pData,
                               "VUID-vkUpdateDescriptorSetWithTemplate-pData-01685");
  if (decoded.isComplete) {
    checkAs(call, parameters::hooks::vkUpdateDescriptorSets, device, decoded.count(), decoded.writes.data(),
            uint32_t{0}, static_cast<const VkCopyDescriptorSet*>(nullptr));
  }
  call.next(device, descriptorSet, descriptorUpdateTemplate, pData);
  if (!call.wentDown()) return;
  if (decoded.isComplete) return noteWrites(call, decoded.writes);
  if (SetContent* content = findContent(call, descriptorSet)) content->forget();
}

void hooks::vkCmdPushDescriptorSetWithTemplateKHR(Call<PFN_vkCmdPushDescriptorSetWithTemplateKHR>& call,
                                                  VkCommandBuffer commandBuffer,
                                                  VkDescriptorUpdateTemplate descriptorUpdateTemplate,
                                                  VkPipelineLayout layout, uint32_t set, const void* pData) {
  using namespace descriptors;
  const TemplateWrites decoded(call, descriptorUpdateTemplate, VK_NULL_HANDLE, pData,
                               "VUID-vkCmdPushDescriptorSetWithTemplateKHR-pData-01686");
  if (decoded.isComplete && decoded.count() != 0) {
    checkAs(call, parameters::hooks::STRATA_PUSH_COMMAND, commandBuffer, decoded.bindPoint, layout, set,
            decoded.count(), decoded.writes.data());
  }
  call.next(commandBuffer, descriptorUpdateTemplate, layout, set, pData);
  if (!call.wentDown()) return;
  if (decoded.isComplete) return notePush(call, decoded.bindPoint, layout, set, decoded.writes);
  for (BindPoint& point : call.commandBuffer().state<Bindings>().points) point.isKnown = false;
}

}  // namespace strata::descriptor_templates
