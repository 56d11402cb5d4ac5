#include "strata/modules/extensions/hider.h"

#include <cstring>

#include "strata/modules/extensions/support_below.h"

namespace strata::extensions {

Hider::Hider(const CallContext& call, VkPhysicalDevice physicalDevice)
    : emulated_(supportBelow(call.instance(), physicalDevice).emulated) {}

template <typename Visit>
void Hider::forEachHiddenType(Visit visit) const {
  for (const ProvidedExtension& provided : kLayer.providedExtensions) {
    if (!emulated_.contains(provided.extension)) continue;
    for (const VkStructureType type : provided.structures) visit(type);
  }
}

bool Hider::holdsHidden(const void* chain) const {
  bool found = false;
  forEachHiddenType([&](VkStructureType type) { found |= findInChain(chain, type) != nullptr; });
  return found;
}

void* Hider::copy(const void* source, size_t size) {
  return std::memcpy(scratch().allocate(size, alignof(std::max_align_t)), source, size);
}

void Hider::removeHidden(const void*& chain) {
  ChainEditor editor(scratch(), chain);
  forEachHiddenType([&](VkStructureType type) { editor.remove(type); });
}

void Hider::unlinkHidden(VkBaseOutStructure* root) {
  forEachHiddenType([&](VkStructureType type) {
    const void* node = findInChain(root->pNext, type);
    if (node == nullptr) return;
    VkBaseOutStructure* previous = root;
    while (previous->pNext != node) previous = previous->pNext;
    unlinked_.push_back({previous, previous->pNext});
    previous->pNext = previous->pNext->pNext;
  });
}

}  // namespace strata::extensions
