#pragma once

#include <deque>

#include "strata/support/mapped_buffer.h"

namespace strata::gpu_queries {

/// Mapped memory for one queue to copy query results to.
class ResultMemory {
 public:
  struct Page {
    MappedBuffer mapped;
    size_t capacity = 0;
    size_t used = 0;
    /// It is used afresh once it has none.
    size_t slices = 0;
  };

  struct Slice {
    uint64_t* words() const { return static_cast<uint64_t*>(page->mapped.contents) + first; }

    Page* page = nullptr;
    size_t first = 0;
  };

  explicit ResultMemory(const Device& device) : device_(device) {}

  /// That many words, all zero.
  Slice allocate(size_t words);
  /// Leaves it empty, which it may be already.
  static void release(Slice& slice);
  void destroy();

 private:
  Page& addPage(size_t words);

  const Device& device_;
  std::deque<Page> pages_;
};

}  // namespace strata::gpu_queries
