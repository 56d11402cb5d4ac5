#include "queues/batch_buffers.h"

#include "modules/queues.h"
#include "queues/events.h"
#include "strata/modules/objects/kind_facts.h"
#include "strata/support/format.h"

namespace strata::queues {
namespace {

using lifecycle::Life;
using lifecycle::Submitted;
using lifecycle::Use;
using messages::Message;

constexpr VkCommandBufferUsageFlags kSimultaneous = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
constexpr VkCommandBufferUsageFlags kOneTime = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT;
constexpr const char* kStillPending =
    "is pending, and was begun without VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT. Wait for its last submission "
    "first";

bool isProtected(const Life& life) { return (life.poolFlags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT) != 0; }

[[gnu::cold]] void reportBuffer(const Submitted& submitted, const char* id, std::string_view text) {
  report::error(submitted.call, id, [&](Message& message) {
    message.text = formatText("{} {}", submitted.path(), text);
    message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(submitted.buffer.handle), "commandBuffer"});
  });
}

[[gnu::cold]] void reportStale(const Submitted& submitted, const Use& use) {
  const bool isSecondary = use.isOfSecondary || use.site.command == Command::vkCmdExecuteCommands;
  const BufferIds& ids = idsOf(submitted);
  submitted.error(isSecondary ? ids.secondaryNotExecutable : ids.notExecutable, use.site, [&](Message& message) {
    lifecycle::describeStale(submitted.call, use, "this command", message);
    message.text +=
        use.isOfSecondary ? ", so the secondary command buffer is invalid" : ", so the command buffer is invalid";
  });
}

/// False if the command buffer is invalid.
bool stampUses(const Submitted& submitted, Life& life, Point point) {
  VkCommandBuffer user = submitted.buffer.handle;
  for (Use& use : life.uses.all()) {
    // Two queues may submit it at once.
    const std::atomic_ref kept(use.usage);
    lifecycle::Usage* usage = kept.load(std::memory_order_acquire);
    if (usage == nullptr || use.wasDestroyed() || usage->revision() != use.revision) [[unlikely]] {
      if (use.isStale()) {
        reportStale(submitted, use);
        return false;
      }
      usage = &use.object->notes.edit<lifecycle::Usage>();
      kept.store(usage, std::memory_order_release);
    }
    usage->stamp(point, user);
  }
  return true;
}

void checkSharing(const Submitted& submitted, const Life& life) {
  for (const Use& use : life.uses.unshared()) {
    // A barrier does not access what it names.
    if (textOf(infoOf(use.site.command).name).starts_with("vkCmdPipelineBarrier")) continue;
    submitted.error("VUID-vkQueueSubmit-pSubmits-04626", use.site, [&](Message& message) {
      const objects::KindFacts& facts = objects::factsOf(use.object->kind);
      message.text =
          formatText("{} {:#x} is shared concurrently, and its pQueueFamilyIndices lacks the queue's family ({})",
                     facts.name, use.handle, submitted.buffer.queueFamily);
      message.objects.push_back({facts.type, use.handle, "resource"});
    });
  }
}

}  // namespace

inline bool BatchBuffers::isPending(const lifecycle::Usage& usage) const {
  return std::ranges::any_of(usage.stamps(), [&](const lifecycle::Usage::Stamp& stamp) {
    return progress_.isPending(stamp.point.load(std::memory_order_relaxed));
  });
}

void BatchBuffers::submit(const Submitted& submitted) {
  CommandBuffer& buffer = submitted.buffer;
  Life& life = buffer.state<Life>();
  const bool isPlain = life.phase() == Life::Phase::kExecutable && buffer.level == VK_COMMAND_BUFFER_LEVEL_PRIMARY &&
                       buffer.queueFamily == submitted.call.queue().family && isProtected(life) == isProtected_ &&
                       (life.has(kSimultaneous) || !isPending(*life.usage));
  const bool isExecutable = isPlain || checkState(submitted, life);
  // They are among its uses, so they would all be pending afterwards.
  if (life.hasRarities && isExecutable) submitSecondaries(submitted, life);
  if (!isExecutable || !stampUses(submitted, life, point_)) [[unlikely]] {
    hasGaps_ = true;
    suspender_.reset();
    events::onSubmissionRefused(submitted);
    return;
  }
  life.usage->stamp(point_, buffer.handle);
  life.poolUsage->stamp(point_, buffer.handle);
  if (life.has(kOneTime)) life.enter(Life::Phase::kSpent);
  if (life.hasRarities || suspender_) [[unlikely]] {
    followSuspensions(submitted, life);
    checkSharing(submitted, life);
    if (!life.events.empty()) submitEvents(submitted, life.events, point_);
  }
  events::onCommandBufferSubmitted(submitted);
}

bool BatchBuffers::checkState(const Submitted& submitted, const Life& life) {
  const BufferIds& ids = idsOf(submitted);
  const CommandBuffer& buffer = submitted.buffer;
  if (buffer.level != VK_COMMAND_BUFFER_LEVEL_PRIMARY) {
    reportBuffer(submitted, ids.secondaryLevel, "is secondary. Record it into a primary with vkCmdExecuteCommands");
    return false;
  }
  if (life.phase() == Life::Phase::kUnknown) return false;
  if (const uint32_t family = submitted.call.queue().family; buffer.queueFamily != family) {
    reportBuffer(
        submitted, ids.family,
        formatText("is from a pool for queue family {}, and queue is of family {}", buffer.queueFamily, family));
  }
  if (isProtected(life) != isProtected_) {
    reportBuffer(submitted, isProtected_ ? ids.needsProtected : ids.needsUnprotected,
                 isProtected_ ? "is not protected, and its batch is" : "is protected, and its batch is not");
  }
  if (const char* why = lifecycle::whyNotExecutable(life.phase())) {
    reportBuffer(submitted, ids.notExecutable, why);
    return false;
  }
  if (!life.has(kSimultaneous) && isPending(*life.usage)) reportBuffer(submitted, ids.pending, kStillPending);
  return true;
}

void BatchBuffers::submitSecondaries(const Submitted& submitted, const Life& life) const {
  for (const Life::Secondary& each : life.secondaries) {
    // One that has been freed or reset is reported as a stale use.
    if (each.object.wasDestroyed()) continue;
    Life& secondary = *each.life;
    const auto fail = [&](const char* id, const char* text) {
      submitted.error(id, each.site, [&](Message& message) {
        message.text = formatText("the secondary command buffer {}", text);
        message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(secondary.buffer.handle), "secondary"});
      });
    };
    if (secondary.phase() == Life::Phase::kSpent) {
      fail(idsOf(submitted).secondaryNotExecutable, lifecycle::whyNotExecutable(Life::Phase::kSpent));
    } else if (secondary.phase() == Life::Phase::kExecutable) {
      if (!secondary.has(kSimultaneous) && isPending(*secondary.usage))
        fail(idsOf(submitted).secondaryPending, kStillPending);
      if (secondary.has(kOneTime)) secondary.enter(Life::Phase::kSpent);
    }
  }
}

void BatchBuffers::undo(const Submitted& submitted) {
  const auto unspend = [](Life& life) {
    if (life.phase() == Life::Phase::kSpent) life.enter(Life::Phase::kUnknown);
  };
  Life& life = submitted.buffer.state<Life>();
  unspend(life);
  for (const Life::Secondary& each : life.secondaries) {
    if (!each.object.wasDestroyed()) unspend(*each.life);
  }
  forgetEvents(submitted.call, life.events);
  events::onSubmissionRefused(submitted);
}

}  // namespace strata::queues
