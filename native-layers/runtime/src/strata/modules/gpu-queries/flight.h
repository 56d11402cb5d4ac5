#pragma once

#include "strata/modules/gpu-queries/gpu_clock.h"
#include "strata/modules/gpu-queries/probes.h"
#include "strata/modules/gpu-queries/result_memory.h"

namespace strata::gpu_queries {

/// What the layer adds to one call of vkQueueSubmit, and what it will read afterwards. It is used again and again.
struct Flight {
  /// One execution of a run.
  struct Block {
    Run run;
    /// Where its results are: in `copies` if its kind is copied, and else in `fetched`.
    size_t word;
    /// Those of its chunk, this one included.
    uint64_t submissions;
    bool lost;
  };

  /// A probe of a submitted workload. Its `run` is an index of `blocks`.
  struct Reading {
    uint64_t sequence;
    Probe probe;
  };

  /// True once the results are in, or never will be. It does not wait.
  bool fetch(const Device& device);
  void loseResults();
  /// Writes the `measurement` record.
  void report(VkQueue queue, GpuClock& clock) const;

  /// The primaries of the layer's own. This flight uses the first `usedBuffers`.
  std::vector<VkCommandBuffer> buffers;
  size_t usedBuffers = 0;
  /// If `setsEvent`, the last of those sets it once the results are in.
  VkEvent event = VK_NULL_HANDLE;
  bool setsEvent = false;
  /// If `fenced`, it tells when this flight and all earlier ones can be used again.
  VkFence fence = VK_NULL_HANDLE;
  bool fenced = false;

  bool measured = false;
  uint64_t frame = 0;
  uint64_t submitNs = 0;
  std::vector<Block> blocks;
  /// For each of the call's command buffers.
  std::vector<uint32_t> firstBlocks;
  std::vector<Reading> readings;
  ResultMemory::Slice copies;
  std::vector<uint64_t> fetched;
};

/// How results are laid out, whether they are copied or fetched.
inline VkQueryResultFlags resultFlags(const QueryKind& kind) {
  return kind.hasAvailability() ? VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WITH_AVAILABILITY_BIT : 0;
}

}  // namespace strata::gpu_queries
