// What tests measure memory with: the heap's size, and allocation callbacks that count.
#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "sanitizers.h"

namespace strata {
namespace {

/// `pUserData` points to the number of live allocations.
void addLive(void* userData, int64_t change) {
  std::atomic_ref(*static_cast<int64_t*>(userData)).fetch_add(change, std::memory_order_relaxed);
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

size_t strataTestHeapBytes() {
  if (isSanitized()) return __sanitizer_get_current_allocated_bytes();
  const auto heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

void* strataTestAllocate(void* userData, size_t size, size_t alignment) {
  void* memory = nullptr;
  if (posix_memalign(&memory, std::max(alignment, sizeof(void*)), size) != 0) return nullptr;
  addLive(userData, 1);
  return memory;
}

void strataTestFree(void* userData, void* memory) {
  if (memory != nullptr) addLive(userData, -1);
  std::free(memory);
}

void* strataTestReallocate(void* userData, void* original, size_t size, size_t alignment) {
  void* memory = size == 0 ? nullptr : strataTestAllocate(userData, size, alignment);
  if (memory == nullptr && size != 0) return nullptr;
  if (memory != nullptr && original != nullptr) {
    std::memcpy(memory, original, std::min(size, malloc_usable_size(original)));
  }
  strataTestFree(userData, original);
  return memory;
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace strata
