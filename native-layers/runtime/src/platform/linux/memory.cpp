#include "platform/memory.h"

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace strata::platform {

// The kernel does the reading, through a pipe, and answers EFAULT where we would crash. Sandboxes that forbid
// process_vm_readv allow this, and the raw system call keeps sanitizers from objecting to the range.
size_t copyReadable(void* destination, const void* source, size_t size) {
  constexpr uintptr_t kSmallestPage = 4096;
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) != 0) return 0;
  size_t copied = 0;
  while (copied < size) {
    const uintptr_t address = reinterpret_cast<uintptr_t>(source) + copied;
    const size_t piece = std::min<size_t>(size - copied, kSmallestPage - address % kSmallestPage);
    if (syscall(SYS_write, ends[1], address, piece) != static_cast<long>(piece)) break;
    if (read(ends[0], static_cast<char*>(destination) + copied, piece) != static_cast<ssize_t>(piece)) break;
    copied += piece;
  }
  close(ends[0]);
  close(ends[1]);
  return copied;
}

}  // namespace strata::platform
