#pragma once

#include "advice.h"
#include "facts.h"
#include "hooks.h"

namespace strata::practice {

/// What is bound at one bind point.
struct BindPoint {
  VkPipeline pipeline = VK_NULL_HANDLE;
  PipelineFacts facts;
  VkPipelineLayout layout = VK_NULL_HANDLE;
  std::array<VkDescriptorSet, 32> sets{};
  /// A bit for each of `sets`: those that were bound with `layout`, and those that no work has used yet.
  uint32_t withLayout = 0;
  uint32_t unused = 0;
};

/// All that executing a secondary leaves undefined.
struct Bindings {
  struct Buffer {
    bool operator==(const Buffer&) const = default;

    VkBuffer handle = VK_NULL_HANDLE;
    VkDeviceSize offset = 0;
  };

  BindPoint& at(VkPipelineBindPoint point) {
    return point == VK_PIPELINE_BIND_POINT_GRAPHICS  ? graphics
           : point == VK_PIPELINE_BIND_POINT_COMPUTE ? compute
                                                     : other;
  }
  /// After the graphics pipeline or `dynamicState` has changed.
  void updateDrawState();

  BindPoint graphics;
  BindPoint compute;
  BindPoint other;
  uint64_t dynamicState = 0;
  DepthRole role = kNoRole;
  IndexBinding indices;
  Buffer indexBuffer;
  std::array<Buffer, 16> vertexBuffers{};
};

/// The pass instance that is being recorded, or the part of one that a secondary holds.
struct OpenPass {
  bool isOpen = false;
  /// Null in a secondary that continues it.
  const PassFacts* facts = nullptr;
  uint32_t subpass = 0;
  bool resumes = false;
  bool suspends = false;
  bool hasDraws = false;
  bool hasIndirectDraws = false;
  DepthDraws depthDraws;
};

/// One aspect in a vkCmdClearAttachments.
struct AttachmentClear {
  VkImageAspectFlagBits aspect;
  uint32_t colorAttachment;
  uint64_t pixels;
  bool followsDraw;
  uint32_t labelPosition;
};

/// What starts again with each recording.
struct Tallies {
  /// Draws, dispatches and transfers.
  uint64_t work = 0;
  int64_t smallIndexedDraws = 0;
  int64_t redundantPipelines = 0;
  int64_t redundantSets = 0;
  int64_t redundantBuffers = 0;
  int64_t smallSecondaries = 0;
  int64_t barriersInARow = 0;
  uint64_t workAtBarrier = 0;
  uint64_t submissions = 0;
  /// Descriptors have been bound in a way that is not followed.
  bool hasUnknownDescriptors = false;

  /// Of the last pass: a hash of its attachments and area, what it stored, and `work` at its end.
  uint64_t lastTargets = 0;
  uint64_t lastStoredBytes = 0;
  uint64_t workAtPassEnd = 0;
};

/// State of a command buffer. It keeps its memory from one recording to the next.
struct Recording {
  explicit Recording(CommandBuffer& buffer)
      : given(settings(buffer.device.instance)), labelLog(buffer.state<labels::LabelLog>()) {}

  void add(const CallContext& call, const Action& action) {
    steps.push_back({call.command(), labelLog.position(), action});
  }

  /// Work at this bind point reads the images of its sets.
  void useSets(const CallContext& call, BindPoint& point) {
    if ((point.unused & point.facts.sets) != 0) useNewSets(call, point);
  }
  void useNewSets(const CallContext& call, BindPoint& point);
  /// After a store or a clear, which the sets that stay bound may read again.
  void renewSets();

  const Settings& given;
  const labels::LabelLog& labelLog;
  Tallies tallies;
  OpenPass pass;
  Bindings bound;
  /// Sets that have a step since `renewSets`, by a hash of their handles.
  std::array<VkDescriptorSet, 16> usedSets{};

  std::vector<Step> steps;
  /// That of vkCmdUpdateBuffer.
  std::vector<uint8_t> data;
  /// A secondary's, which only the primary can judge.
  std::vector<AttachmentClear> clears;
  PassFacts rendering;
  std::vector<VkImageView> renderingViews;

  VkCommandBufferUsageFlags flags = 0;
  /// How many recordings in a row were submitted once without saying so.
  int64_t unannouncedSingleUses = 0;
  /// Primaries on several threads may execute one secondary.
  std::atomic<bool> wasExecuted = false;
};

inline Recording& recordingOf(const CallContext& call) { return call.commandBuffer().state<Recording>(); }

/// Counts one more, unless it lies under a muted label, and tells whether that makes `threshold`.
bool reaches(const CallContext& call, int64_t& count, int64_t threshold);

/// Gives advice on the command that is being recorded. Its cost is counted again at each later submission.
template <typename Describe>
void adviseOnCommand(CallContext& call, const rules::Advice& given, uint64_t cost, Describe describe) {
  rules::advise(call, given, {.cost = cost}, describe);
  hooks::onAdvised(call, given, cost);
}

/// Judges a clear in the open pass. `buffer` is the one that holds it.
void judgeClear(CallContext& call, const AttachmentClear& clear, CommandBuffer& buffer);

std::string describeSmallDraws(const Settings& given);

}  // namespace strata::practice
