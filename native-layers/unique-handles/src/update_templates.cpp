// The driver gets each template with its entries packed end to end. A program's own offsets may overlap, or lie
// gigabytes apart with nothing mapped between them, so a copy in its layout would not do.
#include "update_templates.h"

#include <vector>

#include "handles.h"
#include "hooks.h"
#include "platform/memory.h"
#include "steps.h"

namespace strata {
namespace wrapping {
namespace {

struct ElementLayout {
  size_t bytesRead;
  size_t packedSize;
  /// They come first in every kind of element.
  size_t handleCount;
};

ElementLayout layoutOf(DescriptorData data, uint32_t descriptorCount) {
  constexpr size_t kHandleSize = sizeof(uint64_t);
  constexpr size_t kImageSize = sizeof(VkDescriptorImageInfo);
  switch (data) {
    case DescriptorData::kSampler:
      return {kHandleSize, kImageSize, 1};
    case DescriptorData::kImageInfo:
      return {offsetof(VkDescriptorImageInfo, imageLayout) + sizeof(VkImageLayout), kImageSize, 2};
    case DescriptorData::kBufferInfo:
      return {sizeof(VkDescriptorBufferInfo), sizeof(VkDescriptorBufferInfo), 1};
    case DescriptorData::kHandle:
      return {kHandleSize, kHandleSize, 1};
    case DescriptorData::kAddress:
      return {sizeof(VkDeviceSize), sizeof(VkDeviceSize), 0};
    case DescriptorData::kBytes:
      return {descriptorCount, (size_t{descriptorCount} + kHandleSize - 1) / kHandleSize * kHandleSize, 0};
    case DescriptorData::kUnknown:
      break;
  }
  // As large as any so far.
  return {kImageSize, kImageSize, 0};
}

struct Entry {
  size_t offset;
  size_t stride;
  size_t count;
  bool isKnown;
  ElementLayout element;
};

struct UpdateTemplate : Attachment {
  /// Returns the entry that the driver gets instead.
  VkDescriptorUpdateTemplateEntry add(VkDescriptorUpdateTemplateEntry given) {
    const DescriptorData data = descriptorData(given.descriptorType);
    const size_t count = data == DescriptorData::kBytes ? 1 : given.descriptorCount;
    const ElementLayout element = layoutOf(data, given.descriptorCount);
    entries.push_back({given.offset, given.stride, count, data != DescriptorData::kUnknown, element});
    given.offset = packedSize;
    given.stride = element.packedSize;
    packedSize += count * element.packedSize;
    return given;
  }

  std::vector<Entry> entries;
  size_t packedSize = 0;
};

}  // namespace

const char* unwrapTemplateData(Copies& copies, uint64_t updateTemplate, const char* data) {
  const auto* layout =
      static_cast<UpdateTemplate*>(handles->attachment(VK_OBJECT_TYPE_DESCRIPTOR_UPDATE_TEMPLATE, updateTemplate));
  if (layout == nullptr) return data;
  char* const packed = copies.allocate(layout->packedSize);
  std::memset(packed, 0, layout->packedSize);
  char* element = packed;
  for (const Entry& entry : layout->entries) {
    for (size_t index = 0; index < entry.count; ++index, element += entry.element.packedSize) {
      // As numbers, since an offset may be a whole address.
      const auto* source =
          reinterpret_cast<const char*>(reinterpret_cast<uintptr_t>(data) + entry.offset + index * entry.stride);
      if (entry.isKnown) {
        std::memcpy(element, source, entry.element.bytesRead);
      } else {
        platform::copyReadable(element, source, entry.element.bytesRead);
      }
      for (size_t at = 0; at < entry.element.handleCount * sizeof(uint64_t); at += sizeof(uint64_t)) {
        store(element + at, handles->unwrap(load<uint64_t>(element + at)));
      }
    }
  }
  return packed;
}

}  // namespace wrapping

VkResult hooks::vkCreateDescriptorUpdateTemplate(Call<PFN_vkCreateDescriptorUpdateTemplate>& call, VkDevice device,
                                                 const VkDescriptorUpdateTemplateCreateInfo* pCreateInfo,
                                                 const VkAllocationCallbacks* pAllocator,
                                                 VkDescriptorUpdateTemplate* pDescriptorUpdateTemplate) {
  if (pCreateInfo == nullptr || pCreateInfo->pDescriptorUpdateEntries == nullptr ||
      pDescriptorUpdateTemplate == nullptr) {
    return call.next(device, pCreateInfo, pAllocator, pDescriptorUpdateTemplate);
  }
  auto layout = std::make_unique<wrapping::UpdateTemplate>();
  std::vector<VkDescriptorUpdateTemplateEntry> packed;
  for (const auto& entry : items(pCreateInfo->pDescriptorUpdateEntries, pCreateInfo->descriptorUpdateEntryCount)) {
    packed.push_back(layout->add(entry));
  }
  VkDescriptorUpdateTemplateCreateInfo info = *pCreateInfo;
  info.pDescriptorUpdateEntries = packed.data();
  const VkResult result = call.next(device, &info, pAllocator, pDescriptorUpdateTemplate);
  if (result == VK_SUCCESS) wrapping::handles->attach(handleValue(*pDescriptorUpdateTemplate), std::move(layout));
  return result;
}

}  // namespace strata
