#include "strata/support/chain_editor.h"

#include <algorithm>
#include <cstring>

#include "platform/memory.h"
#include "strata/dispatch/loader_interface.h"

namespace strata {
namespace {

// Several times the largest struct that Vulkan has ever chained to an input.
constexpr size_t kUnknownStructBytes = 4096;

size_t knownSize(VkStructureType type) {
  if (type == VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO) return sizeof(loader::InstanceCreateInfo);
  if (type == VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO) return sizeof(loader::DeviceCreateInfo);
  return structSize(type);
}

const void*& nextLink(VkBaseOutStructure* node) {
  struct Header {
    VkStructureType sType;
    const void* pNext;
  };
  return reinterpret_cast<Header*>(node)->pNext;
}

VkBaseOutStructure* allocateStruct(Scratch& scratch, size_t size) {
  return static_cast<VkBaseOutStructure*>(std::memset(scratch.allocate(size, alignof(std::max_align_t)), 0, size));
}

}  // namespace

VkBaseOutStructure* ChainEditor::own(const void*& link) {
  if (std::find(copies_.begin(), copies_.end(), link) != copies_.end()) {
    return static_cast<VkBaseOutStructure*>(const_cast<void*>(link));
  }
  const size_t size = knownSize(static_cast<const VkBaseInStructure*>(link)->sType);
  VkBaseOutStructure* copy = allocateStruct(scratch_, size != 0 ? size : kUnknownStructBytes);
  if (size != 0) {
    std::memcpy(copy, link, size);
  } else if (platform::copyReadable(copy, link, kUnknownStructBytes) < sizeof(VkBaseInStructure)) {
    // A struct newer than the registry has no known size, so whatever is readable behind it comes along.
    return nullptr;
  }
  copies_.push_back(copy);
  link = copy;
  return copy;
}

const void** ChainEditor::ownLinkTo(VkStructureType type) {
  const void* target = findInChain(head_, type);
  if (target == nullptr) return nullptr;
  const void** link = &head_;
  while (*link != target) {
    VkBaseOutStructure* copy = own(*link);
    if (copy == nullptr) return nullptr;
    link = &nextLink(copy);
  }
  return link;
}

VkBaseOutStructure* ChainEditor::edit(VkStructureType type) {
  const void** link = ownLinkTo(type);
  return link != nullptr ? own(*link) : nullptr;
}

void ChainEditor::remove(VkStructureType type) {
  for (size_t removed = 0; removed < kMaxChainLength; ++removed) {
    const void** link = ownLinkTo(type);
    if (link == nullptr) return;
    *link = static_cast<const VkBaseInStructure*>(*link)->pNext;
  }
}

VkBaseOutStructure* ChainEditor::prepend(VkStructureType type) {
  VkBaseOutStructure* node = allocateStruct(scratch_, knownSize(type));
  node->sType = type;
  nextLink(node) = head_;
  head_ = node;
  copies_.push_back(node);
  return node;
}

}  // namespace strata
