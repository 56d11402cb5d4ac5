#include "strata/modules/gpu-queries/result_memory.h"

#include <algorithm>
#include <bit>

#include "strata/modules/gpu-queries/query_pools.h"

namespace strata::gpu_queries {

ResultMemory::Slice ResultMemory::allocate(size_t words) {
  const auto roomy = std::ranges::find_if(pages_, [&](const Page& page) { return page.used + words <= page.capacity; });
  Page& page = roomy != pages_.end() ? *roomy : addPage(words);
  const Slice slice{&page, page.used};
  page.used += words;
  ++page.slices;
  std::fill_n(slice.words(), words, 0);
  return slice;
}

void ResultMemory::release(Slice& slice) {
  if (slice.page != nullptr && --slice.page->slices == 0) slice.page->used = 0;
  slice = {};
}

ResultMemory::Page& ResultMemory::addPage(size_t words) {
  constexpr size_t kSmallestPageWords = 16 << 10;
  Page page{.capacity = std::bit_ceil(std::max(words, kSmallestPageWords))};
  require(page.mapped.create(device_, page.capacity * sizeof(uint64_t), VK_BUFFER_USAGE_TRANSFER_DST_BIT),
          "making a buffer for query results");
  return pages_.emplace_back(page);
}

void ResultMemory::destroy() {
  for (Page& page : pages_) {
    page.mapped.destroy(device_);
    page = {};
  }
}

}  // namespace strata::gpu_queries
