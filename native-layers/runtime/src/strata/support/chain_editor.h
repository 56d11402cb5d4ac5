#pragma once

#include <memory_resource>
#include <vector>

#include "vk/chain.h"

namespace strata {

/// Memory that lasts for one call. It allocates nothing until it is used.
using Scratch = std::pmr::monotonic_buffer_resource;

/// Changes a `pNext` chain without writing to the program's memory: it copies the structs up to the one that
/// changes. The copies live in the scratch memory.
class ChainEditor {
 public:
  /// `head` is the `pNext` member of the layer's own copy of the root struct.
  ChainEditor(Scratch& scratch, const void*& head) : scratch_(scratch), head_(head) {}

  /// A writable copy, in place of the original. Null if the chain has none, or cannot be copied that far.
  VkBaseOutStructure* edit(VkStructureType type);
  /// Unlinks every struct of that type.
  void remove(VkStructureType type);
  /// A new, zeroed struct at the front.
  VkBaseOutStructure* prepend(VkStructureType type);

 private:
  /// The writable pointer that leads to the first struct of that type, or null.
  const void** ownLinkTo(VkStructureType type);
  VkBaseOutStructure* own(const void*& link);

  Scratch& scratch_;
  const void*& head_;
  std::vector<const void*> copies_;
};

}  // namespace strata
