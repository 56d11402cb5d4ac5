#include "platform/memory.h"

#include <algorithm>
#include <cstdint>

#include "platform/windows/system.h"

namespace strata::platform {

size_t copyReadable(void* destination, const void* source, size_t size) {
  constexpr uintptr_t kPage = 4096;
  size_t copied = 0;
  while (copied < size) {
    const char* from = static_cast<const char*>(source) + copied;
    const size_t piece = std::min<size_t>(size - copied, kPage - reinterpret_cast<uintptr_t>(from) % kPage);
    // Touching a guard page would disarm it, and some thread's stack could then no longer grow.
    MEMORY_BASIC_INFORMATION page{};
    if (VirtualQuery(from, &page, sizeof page) == 0 || (page.Protect & PAGE_GUARD) != 0) break;
    if (!ReadProcessMemory(GetCurrentProcess(), from, static_cast<char*>(destination) + copied, piece, nullptr)) break;
    copied += piece;
  }
  return copied;
}

}  // namespace strata::platform
