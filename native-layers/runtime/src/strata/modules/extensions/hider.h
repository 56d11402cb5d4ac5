#pragma once

#include <optional>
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
  ~Hider() {
    for (auto link = unlinked_.rbegin(); link != unlinked_.rend(); ++link) link->previous->pNext = link->node;
  }

  /// An input array without them: the original if it has none, else a copy.
  template <typename Struct>
  const Struct* hide(const Struct* originals, size_t count) {
    Struct* copies = nullptr;
    for (size_t index = 0; originals != nullptr && index < count; ++index) {
      if (originals[index].pNext == nullptr || !holdsHidden(originals[index].pNext)) continue;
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
  Scratch& scratch() { return scratch_ ? *scratch_ : scratch_.emplace(); }
  void* copy(const void* source, size_t size);
  void removeHidden(const void*& chain);
  void unlinkHidden(VkBaseOutStructure* root);

  const ExtensionSet& emulated_;
  /// Made only when needed, as every submission comes here.
  std::optional<Scratch> scratch_;
  std::vector<Unlinked> unlinked_;
};

}  // namespace strata::extensions
