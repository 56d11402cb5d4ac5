#include "index_scanner.h"

#define XXH_INLINE_ALL
#define XXH_NO_XXH3
#include <xxhash.h>

#include <algorithm>
#include <cstring>

#include "strata/support/format.h"

namespace strata::practice {
namespace {

struct IndexUse {
  /// From the lowest index to the highest. 0 if there are only restarts.
  uint64_t span = 0;
  uint64_t distinct = 0;
  /// Not counted where the span is longer than the draw.
  uint64_t misses = 0;
};

struct IndexRange {
  auto operator<=>(const IndexRange&) const = default;

  VkDeviceSize offset;
  uint32_t count;
  uint8_t bytesPerIndex;
  bool restarts;
};

/// A note on a buffer.
struct Scans {
  static constexpr size_t kMost = 65536;

  struct Scan {
    BufferContents::Version version{};
    std::optional<uint64_t> hash;
    IndexUse use;
  };

  std::map<IndexRange, Scan> byRange;
};

template <typename Index>
std::vector<uint32_t> decodeIndices(std::span<const uint8_t> bytes, bool restarts) {
  std::vector<uint32_t> indices;
  indices.reserve(bytes.size() / sizeof(Index));
  for (size_t at = 0; at < bytes.size(); at += sizeof(Index)) {
    Index index = 0;
    std::memcpy(&index, &bytes[at], sizeof index);
    if (!restarts || index != std::numeric_limits<Index>::max()) indices.push_back(index);
  }
  return indices;
}

/// Of a least-recently-used cache, which is kept with its latest entry first.
uint64_t countMisses(std::span<const uint32_t> indices, size_t entries) {
  if (entries == 0) return indices.size();
  std::vector<uint32_t> cache;
  uint64_t misses = 0;
  for (const uint32_t index : indices) {
    auto found = std::find(cache.begin(), cache.end(), index);
    if (found == cache.end()) {
      ++misses;
      if (cache.size() < entries) cache.emplace_back();
      found = cache.end() - 1;
    }
    std::copy_backward(cache.begin(), found, found + 1);
    cache.front() = index;
  }
  return misses;
}

IndexUse scanIndices(std::span<const uint8_t> bytes, const IndexRange& range, size_t cacheEntries) {
  std::vector<uint32_t> indices = range.bytesPerIndex == 4   ? decodeIndices<uint32_t>(bytes, range.restarts)
                                  : range.bytesPerIndex == 2 ? decodeIndices<uint16_t>(bytes, range.restarts)
                                                             : decodeIndices<uint8_t>(bytes, range.restarts);
  if (indices.empty()) return {};
  const auto extremes = std::ranges::minmax(indices);
  IndexUse use{.span = uint64_t{extremes.max} - extremes.min + 1};
  if (use.span > range.count) {
    std::sort(indices.begin(), indices.end());
    use.distinct = std::unique(indices.begin(), indices.end()) - indices.begin();
    return use;
  }
  std::vector<uint8_t> isSeen(use.span);
  for (const uint32_t index : indices) use.distinct += 1 - std::exchange(isSeen[index - extremes.min], 1);
  use.misses = countMisses(indices, cacheEntries);
  return use;
}

void judgeUse(const Settings& given, const IndexedDraw& draw, const IndexUse& use, uint64_t buffer,
              Findings& findings) {
  if (use.span == 0) return;
  const auto add = [&](const rules::Advice& advice, uint64_t shaded, std::function<std::string()> text) {
    findings.push_back({&advice, (shaded - use.distinct) * draw.instances, VK_OBJECT_TYPE_BUFFER, buffer, "indexBuffer",
                        std::move(text)});
  };
  const auto shareOf = [&](uint64_t whole) { return static_cast<double>(use.distinct) / static_cast<double>(whole); };
  const uint32_t count = draw.count;
  if (use.span > count || shareOf(use.span) < given.indexBufferUtilizationThreshold) {
    add(advice::kSparseIndices, use.span, [=] {
      return formatText("{} indices use {} of the {} vertices that they span", count, use.distinct, use.span);
    });
  }
  if (use.span <= count && shareOf(use.misses) <= given.indexBufferCacheHitThreshold) {
    add(advice::kCacheThrashing, use.misses, [=, entries = given.indexBufferVertexPostTransformCache] {
      return formatText("{} vertices are shaded {} times, with a cache of {} entries", use.distinct, use.misses,
                        entries);
    });
  }
}

}  // namespace

void IndexScanner::judge(const IndexedDraw& draw, Findings& findings) {
  const IndexBinding& bound = draw.indices;
  auto* buffer = bound.place.buffer.get();
  if (buffer == nullptr || draw.count < given_.indexBufferScanMinIndexCount) return;
  const IndexRange range{bound.place.offset + VkDeviceSize{draw.first} * bound.bytesPerIndex, draw.count,
                         bound.bytesPerIndex, bound.restarts};
  auto& scans = buffer->notes.edit<Scans>().byRange;
  if (scans.size() >= Scans::kMost && !scans.contains(range)) scans.clear();
  Scans::Scan& scan = scans[range];

  const BufferContents::Version version = contents_.versionOf(*buffer);
  bool isUnchanged = scan.hash && scan.version == version;
  if (!isUnchanged) {
    if (!contents_.read({bound.place.buffer, range.offset}, VkDeviceSize{range.count} * range.bytesPerIndex, bytes_))
      return;
    // Mapped memory changes without a call, so only the bytes can tell.
    const uint64_t hash = XXH64(bytes_.data(), bytes_.size(), 0);
    isUnchanged = std::exchange(scan.hash, hash) == hash;
    scan.version = version;
    if (!isUnchanged) scan.use = scanIndices(bytes_, range, given_.indexBufferVertexPostTransformCache);
  }
  ++(isUnchanged ? reused_ : scanned_);
  judgeUse(given_, draw, scan.use, buffer->handle(), findings);
}

void IndexScanner::captureCounts() {
  if (scanned_ + reused_ == 0) return;
  capture::write("index-ranges", {{"scanned", std::exchange(scanned_, 0)}, {"reused", std::exchange(reused_, 0)}});
}

}  // namespace strata::practice
