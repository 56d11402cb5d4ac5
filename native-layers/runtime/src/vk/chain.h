// Helpers for pNext chains. None of them hangs on a chain that is cyclic.
#pragma once

#include <cstring>

#include "vk/structure_types.h"  // IWYU pragma: export

namespace strata {

// What lies further down a chain is not looked at. Every feature struct of the API together makes a third of this.
inline constexpr size_t kMaxChainLength = 1024;

namespace detail {

// The position of a struct among those that have an sType, or -1.
int structIndex(VkStructureType type);

// Copies the head of a struct, because reading it through a pointer of another type would break the aliasing rules.
inline VkBaseInStructure readLink(const void* link) {
  VkBaseInStructure head;
  std::memcpy(&head, link, sizeof head);
  return head;
}

}  // namespace detail

// A zeroed struct with its sType.
template <typename T>
constexpr T makeStruct() {
  T value{};
  value.sType = kStructureType<T>;
  return value;
}

// The first struct of this type, from `pNext` on, or null.
inline const void* findInChain(const void* pNext, VkStructureType type) {
  for (size_t i = 0; pNext != nullptr && i < kMaxChainLength; ++i) {
    const VkBaseInStructure link = detail::readLink(pNext);
    if (link.sType == type) return pNext;
    pNext = link.pNext;
  }
  return nullptr;
}

template <typename T>
const T* findInChain(const void* pNext) {
  return static_cast<const T*>(findInChain(pNext, kStructureType<T>));
}

template <typename T>
T* findInChain(void* pNext) {
  return const_cast<T*>(findInChain<T>(static_cast<const void*>(pNext)));
}

// The number of distinct structs from `pNext` on, at most kMaxChainLength. If the chain goes on after so many, it is
// cyclic or too long.
size_t chainLength(const void* pNext);

// 0 if the registry does not know the type.
size_t structSize(VkStructureType type);

// Such as "VkBufferCreateInfo". Null if the registry does not know the type.
const char* structName(VkStructureType type);

}  // namespace strata
