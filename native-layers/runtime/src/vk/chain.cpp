#include "vk/chain.h"

namespace strata {
namespace {

const void* next(const void* link) { return detail::readLink(link).pNext; }

// Quadratic, but only a broken chain gets here, and a cycle is nearly always short.
size_t countUntilRepeat(const void* head) {
  size_t count = 0;
  for (const void* link = head; count < kMaxChainLength; link = next(link), ++count) {
    const void* earlier = head;
    for (size_t i = 0; i < count; ++i, earlier = next(earlier)) {
      if (earlier == link) return count;
    }
  }
  return count;
}

}  // namespace

size_t chainLength(const void* pNext) {
  size_t count = 0;
  for (const void* link = pNext; link != nullptr; link = next(link)) {
    if (++count > kMaxChainLength) return countUntilRepeat(pNext);
  }
  return count;
}

}  // namespace strata
