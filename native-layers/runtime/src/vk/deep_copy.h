#pragma once

#include "vk/arena.h"         // IWYU pragma: export
#include "vk/read_context.h"  // IWYU pragma: export

namespace strata {

// No valid call comes near these limits. What lies beyond one of them is null in the copy.
inline constexpr size_t kMaxCopyBytes = size_t{1} << 31;  // Of one array.
inline constexpr size_t kMaxCopyDepth = 32;               // Of structs that lead to structs.
inline constexpr size_t kMaxCopyLinks = size_t{1} << 16;  // Of one chain, with the chains that it leads to.

// For a type that is known only at run time.
void* deepCopy(Arena& arena, StructId type, const void* source, size_t count, const ReadContext& context);

// Copies structs, or a command's parameters (vk/parameters.h), with all that they point to. In the copy:
// - A pointer that the specification ignores, or may ignore for all that `context` says, is null. So is an empty array.
// - A chain lacks the structs that the registry does not know, and ends where it would start to repeat.
// - Counts and handles are as they were, whether ignored or not.
// - Outputs, such as VkPresentInfoKHR::pResults, and opaque pointers, such as pUserData, still point to the program's
//   memory.
template <typename T>
const T* deepCopy(Arena& arena, const T* source, size_t count = 1, const ReadContext& context = {}) {
  return static_cast<const T*>(deepCopy(arena, kStructId<T>, source, count, context));
}

}  // namespace strata
