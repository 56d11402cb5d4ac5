#include "sampler.h"

#include <algorithm>
#include <utility>

#include "schedule.h"

namespace strata {
namespace {

using command_stream::RecordedWorkload;
using command_stream::WorkloadType;
using gpu_queries::Note;
using gpu_queries::Query;

constinit Note ownQueries("program-statistics",
                          "while a pipeline statistics query of the program is active, a workload gets only the "
                          "statistics that this query counts for it alone");
constinit Note meshDraws("mesh-statistics",
                         "a pass with mesh shading or generated commands has no pipeline statistics");
constinit Note repeatablePiece("simultaneous-use",
                               "a pass has no pipeline statistics if a simultaneous-use command buffer both resumes "
                               "and suspends it");
constinit Note complexPass("pass-counters",
                           "a pass has no hardware counters if it has several subpasses, executes secondaries or is "
                           "suspended");

}  // namespace

Sampler::Sampler(CommandBuffer& buffer)
    : buffer_(buffer),
      recording_(buffer.state<command_stream::Recording>()),
      probes_(buffer.state<gpu_queries::Probes>()) {
  const auto& families = buffer.device.state<Counters>().families;
  if (const auto found = families.find(buffer.queueFamily); found != families.end()) kinds_ = found->second;
}

void Sampler::beginRecording(const VkCommandBufferBeginInfo& info) {
  // The frame is known only at submission, and a buffer that is not for one submission may come in any.
  const bool reusable = (info.flags & VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT) == 0;
  const auto& schedule = buffer_.device.instance.state<Schedule>();
  const uint64_t frame = capture::frame();
  const uint64_t next = schedule.nextFrom(frame);
  samples_ = capture::isOn() && !recording_.foreign && (reusable || next != Schedule::kNever);
  serializes_ = schedule.samplesWorkloads && next != Schedule::kNever && (reusable || next <= frame + 1);
  inheritsStatistics_ = buffer_.level == VK_COMMAND_BUFFER_LEVEL_SECONDARY && info.pInheritanceInfo != nullptr &&
                        info.pInheritanceInfo->pipelineStatistics != 0;
  statistics_ = hardware_ = std::nullopt;
  programQuery_ = std::nullopt;
  const auto& idlePipeline = buffer_.device.state<Counters>().idlePipeline;
  if (idlePipeline && buffer_.level == VK_COMMAND_BUFFER_LEVEL_PRIMARY && !recording_.foreign) {
    idlePipeline->bind(buffer_.handle);
  }
}

// With no memory barrier, since one would hide the program's own hazards and add flushes to what is measured.
void Sampler::waitForEarlierWork() {
  if (!serializes_) return;
  buffer_.device.next.vkCmdPipelineBarrier(buffer_.handle, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                           VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 0, nullptr);
}

std::optional<Query> Sampler::beginQuery(uint32_t workload, const QueryKind& kind, uint32_t views) {
  const auto query = probes_.count(workload, kind, views);
  if (query) buffer_.device.next.vkCmdBeginQuery(buffer_.handle, query->pool, query->index, 0);
  return query;
}

void Sampler::endQuery(std::optional<Query>& query) {
  if (query) buffer_.device.next.vkCmdEndQuery(buffer_.handle, query->pool, query->index);
  query = std::nullopt;
}

void Sampler::beginStatistics(uint32_t workload, const QueryKind* kind, uint32_t views) {
  // The primary may still be sampled, if frames are asked for after this was recorded.
  if (!samples_ && recording_.continuesPass) probes_.leaveUnknown(workload, kGraphicsStatistics);
  if (!samples_ || kind == nullptr || statistics_ || programQuery_) return;
  // Such a buffer could come twice with no place between for a reset.
  const bool repeatable =
      workload == 0 && recording_.simultaneous && recording_.workloads[0].resumes && recording_.workloads[0].suspends;
  if (inheritsStatistics_) ownQueries.give();
  if (repeatable) repeatablePiece.give();
  if (inheritsStatistics_ || repeatable || views == 0) return probes_.leaveUnknown(workload, kind->statistics);
  statistics_ = beginQuery(workload, *kind, views);
}

void Sampler::beginWorkload(uint32_t index) {
  if (!samples_) return;
  RecordedWorkload& workload = recording_.workloads[index];
  const bool isPass = workload.type == WorkloadType::renderpass;
  workload.serialized = serializes_;
  if (workload.resumes) return;
  if (kinds_.statistics != nullptr && probes_.usable()) probes_.startFromZero(index, *kinds_.statistics);
  if (isPass && kinds_.graphics != nullptr) probes_.prepareForPass(*kinds_.graphics);
  waitForEarlierWork();
  if (kinds_.hardware != nullptr) {
    if (!isPass || (passIsPlain && !workload.suspends)) {
      hardware_ = beginQuery(index, *kinds_.hardware, 1);
    } else {
      complexPass.give();
    }
  }
  if (workload.type == WorkloadType::compute) beginStatistics(index, kinds_.compute, 1);
  probes_.stampStart(index);
}

void Sampler::endWorkload(uint32_t index) {
  if (!samples_ || recording_.workloads[index].suspends) return;
  probes_.stampEnd(index);
  waitForEarlierWork();
  endQuery(statistics_);
  endQuery(hardware_);
}

void Sampler::enterSubpass(uint32_t views) {
  views_ = views;
  resume();
}

void Sampler::pause() {
  endQuery(statistics_);
  recording_.awaitsDraw = false;
}

// Waiting for a draw keeps queries out of subpasses that allow only secondaries, and away from half-bound state.
void Sampler::resume() { recording_.awaitsDraw = recording_.insidePass(); }

void Sampler::beginStretch() { beginStatistics(recording_.openPass, kinds_.graphics, views_); }

void Sampler::giveUpPass() {
  if (!recording_.awaitsDraw && !statistics_) return;
  if (kinds_.graphics != nullptr) meshDraws.give();
  pause();
  probes_.leaveUnknown(recording_.openPass, kGraphicsStatistics);
}

void Sampler::beginProgramQuery(VkQueryPipelineStatisticFlags flags, Query query) {
  pause();
  programQuery_ = {flags, query, recording_.size()};
}

void Sampler::endProgramQuery(Query query) {
  if (!programQuery_ || programQuery_->query.pool != query.pool) return;
  const ProgramQuery ended = *std::exchange(programQuery_, std::nullopt);
  if (samples_ && kinds_.statistics != nullptr && probes_.usable()) shareOut(ended);
  resume();
}

// Two statistics queries cannot be active at once, so the program's stands in for the layer's.
void Sampler::shareOut(const ProgramQuery& ended) {
  const bool insidePass = recording_.insidePass();
  if (programKind_ == nullptr || programKind_->statistics != ended.flags) {
    programKind_ = &buffer_.device.state<Counters>().statistics(ended.flags);
  }
  // Even if it covers no workload, since it replaces what the same query counted before.
  const uint32_t borrowed = probes_.borrow(*programKind_, ended.query, insidePass ? std::max(views_, 1U) : 1);
  const auto give = [&](uint32_t workload, uint32_t wanted, bool alone) {
    const uint32_t counted = alone ? wanted & ended.flags : 0;
    probes_.countFrom(workload, borrowed, counted);
    probes_.leaveUnknown(workload, wanted & ~counted);
    if (counted != wanted) ownQueries.give();
  };
  if (insidePass) return give(recording_.openPass, kGraphicsStatistics, true);

  const auto covered = std::span(recording_.workloads).subspan(ended.firstWorkload);
  const bool onePass = std::ranges::count(covered, WorkloadType::renderpass, &RecordedWorkload::type) == 1;
  const bool oneDispatch = std::ranges::count(covered, WorkloadType::compute, &RecordedWorkload::type) == 1;
  for (uint32_t index = ended.firstWorkload; index < recording_.size(); ++index) {
    const WorkloadType type = recording_.workloads[index].type;
    if (type == WorkloadType::renderpass) give(index, kGraphicsStatistics, onePass);
    if (type == WorkloadType::compute) give(index, kComputeStatistics, oneDispatch);
  }
}

}  // namespace strata
