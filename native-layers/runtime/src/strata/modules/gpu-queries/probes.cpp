#include "strata/modules/gpu-queries/probes.h"

#include <algorithm>

#include "strata/modules/gpu-queries/note.h"
#include "strata/modules/objects/tracked.h"
#include "strata/support/items.h"

namespace strata::gpu_queries {
namespace {

using command_stream::Recording;

constinit Note noTimestamps("no-timestamps",
                            "a queue family has no timestamps that a layer can use, so its workloads have no GPU time");
constinit Note unmeasurable("no-queries",
                            "protected command buffers, and devices of several GPUs, give no GPU times or counters");
constinit Note cannotReset("simultaneous-use",
                           "some workloads are not fully measured, since queries cannot be reset between the uses of "
                           "their command buffer; record it without VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT");
constinit Note repeated("repeated-secondary",
                        "a secondary command buffer runs more than once in one primary, and only its last run is "
                        "measured");

bool isProtected(CommandBuffer& buffer) {
  const auto* pool = objects::findTracked(buffer.device.state<objects::Store>(), buffer.pool);
  return pool != nullptr && (pool->info.flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT) != 0;
}

}  // namespace

Probes::Probes(CommandBuffer& buffer)
    : buffer_(buffer),
      recording_(buffer.state<Recording>()),
      pools_(buffer.device.state<QueryPools>()),
      timestamps_(pools_.family(buffer.queueFamily).timestamps),
      usable_(!pools_.spansSeveralGpus && !isProtected(buffer)) {}

Probes::~Probes() {
  for (const Supply& supply : supplies_) {
    for (Chunk* chunk : supply.chunks) pools_.release(*supply.kind, chunk);
  }
}

void Probes::clear() {
  for (Supply& supply : supplies_) supply.opened = 0;
  runs_.clear();
  probes_.clear();
  shares_ = false;
}

Probes::Supply& Probes::supplyOf(const QueryKind& kind) {
  const auto found = std::ranges::find(supplies_, &kind, &Supply::kind);
  return found != supplies_.end() ? *found : supplies_.emplace_back(Supply{&kind});
}

Run* Probes::makeRoom(const QueryKind& kind, uint32_t count, bool canReset) {
  if (!usable_) {
    unmeasurable.give();
    return nullptr;
  }
  Supply& supply = supplyOf(kind);
  if (supply.opened > 0 && runs_[supply.run].count + count <= kChunkQueries) return &runs_[supply.run];

  const bool resetsHere = canReset && kind.reset == QueryKind::Reset::inPlace;
  const bool secondary = buffer_.level == VK_COMMAND_BUFFER_LEVEL_SECONDARY;
  if (!resetsHere && recording_.simultaneous && (secondary || kind.reset == QueryKind::Reset::onHost)) {
    cannotReset.give();
    return nullptr;
  }
  if (supply.opened == supply.chunks.size()) {
    Chunk* fresh = pools_.acquire(kind);
    if (fresh == nullptr) return nullptr;
    supply.chunks.push_back(fresh);
  }
  const bool hostCanReset = !recording_.simultaneous && buffer_.device.hasFeature("hostQueryReset");
  Run::Reset reset = resetsHere ? Run::Reset::none : Run::Reset::earlierBuffer;
  if (kind.reset != QueryKind::Reset::inPlace && hostCanReset) reset = Run::Reset::host;
  Chunk* chunk = supply.chunks[supply.opened];
  runs_.push_back({.kind = &kind, .chunk = chunk, .first = {chunk->pool, chunk->first}, .reset = reset});
  ++supply.opened;
  supply.run = static_cast<uint32_t>(runs_.size() - 1);
  if (resetsHere) buffer_.device.next.vkCmdResetQueryPool(buffer_.handle, chunk->pool, chunk->first, kChunkQueries);
  return &runs_.back();
}

std::optional<Query> Probes::take(const QueryKind& kind, Probe probe) {
  Run* run = makeRoom(kind, probe.count, !recording_.insidePass());
  if (run == nullptr) return std::nullopt;
  probe.run = static_cast<uint32_t>(run - runs_.data());
  probe.offset = run->count;
  add(probe);
  run->count += probe.count;
  return Query{run->first.pool, run->first.index + probe.offset};
}

void Probes::stamp(uint32_t workload, Probe::Role role) {
  if (timestamps_ == nullptr) return noTimestamps.give();
  const auto query = take(*timestamps_, {.workload = workload, .role = role, .count = 1});
  if (!query) return;
  // At the top of the pipe, a start would come before earlier work has ended, and that would count twice.
  buffer_.device.next.vkCmdWriteTimestamp(buffer_.handle, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, query->pool,
                                          query->index);
  // Lavapipe's rasterizer takes timestamps when it next runs, which can be after a dispatch or transfer that follows.
  const bool pass = recording_.workloads[workload].type == command_stream::WorkloadType::renderpass;
  if (role != Probe::Role::start || pass || !isLavapipe(buffer_.device)) return;
  buffer_.device.next.vkCmdPipelineBarrier(buffer_.handle, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT,
                                           VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, 0, 0, nullptr, 0, nullptr, 0, nullptr);
}

void Probes::stampStart(uint32_t workload) {
  if (!recording_.workloads[workload].resumes) stamp(workload, Probe::Role::start);
}

void Probes::stampEnd(uint32_t workload) {
  if (!recording_.workloads[workload].suspends) stamp(workload, Probe::Role::end);
}

std::optional<Query> Probes::count(uint32_t workload, const QueryKind& kind, uint32_t views) {
  const auto query = take(kind, {.workload = workload, .role = Probe::Role::counters, .count = views});
  if (query) return query;
  uint32_t mask = 0;
  for (const Counter& counter : kind.counters) mask |= counter.bit;
  leaveUnknown(workload, mask);
  return std::nullopt;
}

void Probes::prepareForPass(const QueryKind& kind) { makeRoom(kind, 1, true); }

void Probes::overwrite(Query first) {
  for (Run& run : runs_) {
    if (run.first.pool != first.pool || run.first.index != first.index) continue;
    run.overwritten = true;
    if (run.chunk != nullptr) repeated.give();
  }
}

uint32_t Probes::borrow(const QueryKind& kind, Query query, uint32_t views) {
  overwrite(query);
  runs_.push_back({.kind = &kind, .chunk = nullptr, .first = query, .count = views});
  shares_ = true;
  return static_cast<uint32_t>(runs_.size() - 1);
}

void Probes::countFrom(uint32_t workload, uint32_t borrowed, uint32_t mask) {
  add({workload, Probe::Role::counters, mask, borrowed, 0, runs_[borrowed].count});
}

void Probes::add(const Probe& probe) {
  probes_.insert(std::ranges::upper_bound(probes_, probe.workload, {}, &Probe::workload), probe);
}

void Probes::append(const Probes& secondary) {
  if (secondary.sharesQueries() && !secondary.runs_.empty()) {
    shares_ = true;
    for (const Run& run : secondary.runs_) overwrite(run.first);
  }
  for (Probe probe : secondary.probes_) {
    probe.workload = probe.workload == Recording::kNoPass ? recording_.openPass : probe.workload + recording_.size();
    probe.run += static_cast<uint32_t>(runs_.size());
    add(probe);
  }
  runs_.insert(runs_.end(), secondary.runs_.begin(), secondary.runs_.end());
}

std::span<const Probe> Probes::of(uint32_t workload) const {
  return {std::ranges::lower_bound(probes_, workload, {}, &Probe::workload),
          std::ranges::upper_bound(probes_, workload, {}, &Probe::workload)};
}

}  // namespace strata::gpu_queries
