#pragma once

#include "lifecycle/event_command.h"
#include "lifecycle/pass_links.h"
#include "lifecycle/uses.h"
#include "strata/modules/messages/message.h"
#include "strata/modules/objects/ref.h"

namespace strata::lifecycle {

/// Where a command buffer is in its life: `commandBuffer.state<Life>()`. Whether it is pending is in its Usage, and
/// whether it is invalid in its Uses, so that neither completion nor destruction has to find it.
class Life {
 public:
  enum class Phase : uint8_t {
    kInitial,
    kRecording,
    kExecutable,
    /// It was for one submission, and has had it.
    kSpent,
    kUnknown,
  };

  struct Secondary {
    objects::Ref<VkCommandBuffer> object;
    /// Only while the object is alive.
    Life* life;
    Site site;
  };

  explicit Life(CommandBuffer& owner);
  Life(const Life&) = delete;
  Life& operator=(const Life&) = delete;

  Phase phase() const {
    if (pool_ == nullptr || pool_->ambiguous.load(std::memory_order_relaxed)) return Phase::kUnknown;
    return poolUsage->revision() == poolRevision_ ? phase_.load(std::memory_order_relaxed) : Phase::kInitial;
  }

  void enter(Phase phase) { phase_.store(phase, std::memory_order_relaxed); }
  /// Drops the recording, which makes the primaries that hold it invalid.
  void restart(const CallContext& call, Phase phase);

  bool has(VkCommandBufferUsageFlags flag) const { return (flags & flag) != 0; }

  CommandBuffer& buffer;
  Uses& uses;
  /// Null if the store does not have it.
  objects::Object* object = nullptr;
  /// Never null.
  Usage* usage = &spareUsage_;
  Usage* poolUsage = &spareUsage_;
  VkCommandPoolCreateFlags poolFlags = 0;
  VkCommandBufferUsageFlags flags = 0;
  /// It has secondaries, events, suspended passes or unshared resources, which most do not.
  bool hasRarities = false;
  /// Since the last wait for events, nothing but resets of events has acted or synchronized.
  bool followsWait = false;

  /// Without repeats.
  std::vector<Secondary> secondaries;
  Suspensions suspensions;
  std::vector<EventCommand> events;
  Inheritance inheritance;
  OpenPass pass;

 private:
  const objects::Object* pool_ = nullptr;
  uint32_t poolRevision_ = 0;
  std::atomic<Phase> phase_ = Phase::kInitial;
  Usage spareUsage_;
};

/// Such as `… uses VkBuffer 0x10, which has been destroyed by vkDestroyBuffer`, with the object listed.
void describeStale(const CallContext& call, const Use& use, std::string_view user, messages::Message& message);

/// Why a command buffer in this phase cannot be executed: "is still recording. Call vkEndCommandBuffer first".
const char* whyNotExecutable(Life::Phase phase);

}  // namespace strata::lifecycle
