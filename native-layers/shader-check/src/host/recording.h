#pragma once

#include "host/bind_point.h"
#include "host/channel.h"
#include "strata/modules/labels/label_log.h"

namespace strata::shader_check {

class FaultLog;

/// A draw or dispatch with a rewritten shader.
struct Action {
  uint64_t pipeline;
  uint32_t* slot;
  uint32_t labelPosition;
  /// Among all the draws, or all the dispatches, of its command buffer.
  uint32_t ordinal;
  Command command;
};

/// State of a command buffer. Once it is submitted, other threads read it under the log's lock.
class Recording {
 public:
  struct Secondary {
    VkCommandBuffer handle;
    uint32_t labelPosition;
  };

  explicit Recording(CommandBuffer& owner);
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;
  ~Recording();

  void begin(VkCommandBufferUsageFlags flags);
  /// Null for a kind of pipeline that is never rewritten.
  BindPoint* at(VkPipelineBindPoint point);
  void beforeAction(VkPipelineBindPoint point, Command command);
  void beginRendering(VkRenderingFlags flags);
  void execute(CommandBuffer& secondary);
  void end() const;

  CommandBuffer& buffer;
  const labels::LabelLog& labelLog;
  std::vector<Action> actions;
  /// Those that have actions.
  std::vector<Secondary> secondaries;
  bool isSimultaneous = false;
  /// The slots' name for this recording. 0 before its first action.
  uint32_t serial = 0;

  // The log's lock guards these.
  /// The labels that were open at its start, when it was last submitted.
  labels::LabelStack outerLabels;
  /// The actions that have logged a fault since then.
  std::vector<uint32_t> faulted;

 private:
  /// Its words are null if there is no memory.
  Chunk takeSlot(uint32_t bytes);

  Channel& channel_;
  FaultLog& log_;
  BindPoint points_[2];
  uint32_t ordinals_[2] = {};
  std::vector<Chunk> chunks_;
  size_t chunksInUse_ = 0;
  uint32_t bytesInUse_ = 0;
  bool resumesPass_ = false;
  /// Whether its last dynamic pass is left suspended, if it has any.
  std::optional<bool> suspendsPass_;
};

}  // namespace strata::shader_check
