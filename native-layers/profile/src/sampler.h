#pragma once

#include "counters.h"

namespace strata {

/// State of a command buffer: it records the barriers and queries around each workload.
///
/// A statistics query cannot span command buffers, nor another of its type, nor on many devices a secondary. So a pass
/// is counted from the inside, one stretch of draws at a time, and the stretches are added up.
class Sampler {
 public:
  explicit Sampler(CommandBuffer& buffer);

  void beginRecording(const VkCommandBufferBeginInfo& info);
  void beginWorkload(uint32_t index);
  void endWorkload(uint32_t index);

  /// `views` is 0 if unknown.
  void enterSubpass(uint32_t views);
  /// Inside a subpass: ends the stretch, and has the next draw begin another.
  void pause();
  void resume();
  void beginStretch();
  /// For a command that no statistics query may be around.
  void giveUpPass();

  void beginProgramQuery(VkQueryPipelineStatisticFlags flags, gpu_queries::Query query);
  void endProgramQuery(gpu_queries::Query query);

  /// Set before a pass begins: it has one subpass, which executes no secondary.
  bool passIsPlain = false;
  /// Of the pass in progress, unless it is dynamic.
  VkRenderPass renderPass = VK_NULL_HANDLE;
  uint32_t subpassIndex = 0;

 private:
  struct ProgramQuery {
    VkQueryPipelineStatisticFlags flags;
    gpu_queries::Query query;
    uint32_t firstWorkload;
  };

  void beginStatistics(uint32_t workload, const QueryKind* kind, uint32_t views);
  std::optional<gpu_queries::Query> beginQuery(uint32_t workload, const QueryKind& kind, uint32_t views);
  void endQuery(std::optional<gpu_queries::Query>& query);
  void waitForEarlierWork();
  void shareOut(const ProgramQuery& ended);

  CommandBuffer& buffer_;
  command_stream::Recording& recording_;
  gpu_queries::Probes& probes_;
  Counters::Family kinds_;
  bool samples_ = false;
  bool serializes_ = false;
  /// A secondary that may run inside a statistics query of the program's.
  bool inheritsStatistics_ = false;
  uint32_t views_ = 0;
  std::optional<gpu_queries::Query> statistics_;
  std::optional<gpu_queries::Query> hardware_;
  std::optional<ProgramQuery> programQuery_;
  /// The kind of the last one, which spares the device's lock.
  const QueryKind* programKind_ = nullptr;
};

}  // namespace strata
