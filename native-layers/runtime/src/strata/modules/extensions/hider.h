#pragma once

#include <vector>

#include "strata/dispatch/call_context.h"
#include "strata/support/chain_editor.h"
#include "strata/support/items.h"

namespace strata::extensions {

/// For the length of one call, keeps the structs of emulated extensions from whatever is below.
class Hider {
 public:
  Hider(const CallContext& call, VkPhysicalDevice physicalDevice);
  Hider(const CallContext& call, const void* /*deviceOrChild*/) : emulated_(call.device().emulatedExtensions) {}
  Hider(const Hider&) = delete;
  Hider& operator=(const Hider&) = delete;
  ~Hider();

  /// An input array without them: the original if it has none, else a copy.
  template <typename Struct>
  const Struct* hide(const Struct* originals, size_t count) {
    Struct* copies = nullptr;
    for (size_t index = 0; originals != nullptr && index < count; ++index) {
      if (!holdsHidden(originals[index].pNext)) continue;
      if (copies == nullptr) copies = static_cast<Struct*>(copy(originals, count * sizeof(Struct)));
      removeHidden(const_cast<const void*&>(copies[index].pNext));
    }
    return copies != nullptr ? copies : originals;
  }

  /// An output array is writable, so its structs are unlinked in place, and linked again after the call.
  template <typename Struct>
  Struct* hide(Struct* outputs, size_t count) {
    for (Struct& output : items(outputs, count)) unlinkHidden(reinterpret_cast<VkBaseOutStructure*>(&output));
    return outputs;
  }

 private:
  struct Unlinked {
    VkBaseOutStructure* previous;
    VkBaseOutStructure* node;
  };

  template <typename Visit>
  void forEachHiddenType(Visit visit) const;
  bool holdsHidden(const void* chain) const;
  void* copy(const void* source, size_t size);
  void removeHidden(const void*& chain);
  void unlinkHidden(VkBaseOutStructure* root);

  const ExtensionSet& emulated_;
  Scratch scratch_;
  std::vector<Unlinked> unlinked_;
};

}  // namespace strata::extensions
