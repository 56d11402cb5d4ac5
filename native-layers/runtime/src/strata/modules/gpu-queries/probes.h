#pragma once

#include <optional>
#include <span>

#include "strata/modules/command-stream/recording.h"
#include "strata/modules/gpu-queries/query_pools.h"

namespace strata::gpu_queries {

struct Query {
  VkQueryPool pool;
  uint32_t index;
};

/// Neighbouring queries that a command buffer writes.
struct Run {
  const QueryKind* kind;
  /// Null if the queries are the program's.
  Chunk* chunk;
  Query first;
  uint32_t count = 0;
  /// What resets them for each submission.
  enum class Reset : uint8_t { none, earlierBuffer, host } reset = Reset::none;
  /// The command buffer goes on to write the same queries again.
  bool overwritten = false;
};

/// One thing that is to be learnt about a workload.
struct Probe {
  enum class Role : uint8_t {
    start,
    end,
    /// A share of the counters in `mask`. A workload's shares add up.
    counters,
    /// The counters of `kind` start from 0, since only the shares can add to them.
    zero,
    /// Part of the workload was not counted, so the counters in `mask` are unknown.
    gap,
  };

  /// In the `Recording`. In a secondary that continues a pass, `Recording::kNoPass` stands for that pass.
  uint32_t workload;
  Role role;
  uint32_t mask = kAllCounters;
  uint32_t run = 0;
  /// Within the run.
  uint32_t offset = 0;
  /// Its queries. A zero or a gap has none.
  uint32_t count = 0;
  const QueryKind* kind = nullptr;
};

/// State of a command buffer: its queries, and what each tells. It keeps them from one recording to the next, so that
/// once warm it takes no lock.
class Probes {
 public:
  explicit Probes(CommandBuffer& buffer);
  Probes(const Probes&) = delete;
  Probes& operator=(const Probes&) = delete;
  ~Probes();

  /// False if the buffer can hold no queries.
  bool usable() const { return usable_; }

  /// These record a timestamp, unless the workload is resumed from or suspended for another.
  void stampStart(uint32_t workload);
  void stampEnd(uint32_t workload);
  /// A query for the caller to begin and end, over that many views. Where there is none, its counters become unknown.
  std::optional<Query> count(uint32_t workload, const QueryKind& kind, uint32_t views = 1);
  /// Before a pass begins: resets queries for use inside it, which spares its submissions a command buffer.
  void prepareForPass(const QueryKind& kind);
  /// Reads a query of the program's, which has ended, along with the layer's. The result is for `countFrom`.
  uint32_t borrow(const QueryKind& kind, Query query, uint32_t views);
  void countFrom(uint32_t workload, uint32_t borrowed, uint32_t mask);
  void startFromZero(uint32_t workload, const QueryKind& kind) {
    add({.workload = workload, .role = Probe::Role::zero, .kind = &kind});
  }
  void leaveUnknown(uint32_t workload, uint32_t mask) { add({workload, Probe::Role::gap, mask}); }

  void clear();
  void append(const Probes& secondary);

  std::span<const Run> runs() const { return runs_; }
  std::span<const Probe> of(uint32_t workload) const;
  /// A later command buffer of the same batch may write its queries too.
  bool sharesQueries() const { return shares_ || recording_.simultaneous; }

 private:
  /// The chunks of one kind.
  struct Supply {
    const QueryKind* kind;
    std::vector<Chunk*> chunks;
    /// By this recording. The last of them is being filled.
    size_t opened = 0;
    uint32_t run = 0;
  };

  Supply& supplyOf(const QueryKind& kind);
  /// The run to extend, or null.
  Run* makeRoom(const QueryKind& kind, uint32_t count, bool canReset);
  std::optional<Query> take(const QueryKind& kind, Probe probe);
  void stamp(uint32_t workload, Probe::Role role);
  void add(const Probe& probe);
  void overwrite(Query first);

  CommandBuffer& buffer_;
  const command_stream::Recording& recording_;
  QueryPools& pools_;
  const QueryKind* timestamps_;
  bool usable_;
  bool shares_ = false;
  std::vector<Supply> supplies_;
  std::vector<Run> runs_;
  /// By workload.
  std::vector<Probe> probes_;
};

}  // namespace strata::gpu_queries
