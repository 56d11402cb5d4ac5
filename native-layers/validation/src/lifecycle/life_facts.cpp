// The functions that rules/lifecycle declares.
#include "lifecycle/life.h"
#include "passes/pass_state.h"
#include "queries/active_queries.h"
#include "report/finding.h"
#include "rules/lifecycle/command-buffers.h"
#include "rules/lifecycle/secondaries.h"
#include "strata/support/format.h"

namespace strata::rules {
namespace {

using lifecycle::Life;

/// Null, and the rule is in doubt, unless its phase is known.
const Life* findLife(Context& c, VkCommandBuffer handle) {
  CommandBuffer* buffer = c.call.commandBufferIfAny();
  if (buffer == nullptr || buffer->handle != handle) buffer = findCommandBuffer(handle);
  const Life* life = buffer != nullptr ? &buffer->state<Life>() : nullptr;
  return life != nullptr && life->phase() != Life::Phase::kUnknown ? life : c.doubt<const Life*>();
}

/// What a secondary was begun with counts only while it is executable.
const Life* findSecondary(Context& c, VkCommandBuffer handle) {
  const Life* life = findLife(c, handle);
  const bool counts = life != nullptr && life->phase() == Life::Phase::kExecutable && life->inheritance.info;
  return counts ? life : c.doubt<const Life*>();
}

Life& ownLife(Context& c) { return c.call.commandBuffer().state<Life>(); }

const queries::ActiveQuery& activeQuery(Context& c, uint32_t nth) {
  return c.at(std::span<const queries::ActiveQuery>(queries::queriesOf(c.call.commandBuffer()).active), nth);
}

}  // namespace

bool isPending(Context& c, VkCommandBuffer commandBuffer) {
  const Life* life = findLife(c, commandBuffer);
  return life != nullptr && lifecycle::findPendingUse(c.call.device(), *life->usage);
}

bool isOwnLevelSecondary(Context& c) { return c.call.commandBuffer().level == VK_COMMAND_BUFFER_LEVEL_SECONDARY; }

bool isInitial(Context& c) { return ownLife(c).phase() == Life::Phase::kInitial; }

uint32_t poolFlagsOf(Context& c, VkCommandBuffer commandBuffer) {
  const Life* life = findLife(c, commandBuffer);
  return life != nullptr ? life->poolFlags : 0;
}

uint32_t subpassCountOf(Context& c, VkRenderPass renderPass) {
  return static_cast<uint32_t>(c.at(passes::findSummary(c.call, renderPass)).subpasses.size());
}

void checkRecordedUses(Context& c) {
  const Life& life = ownLife(c);
  if (life.phase() != Life::Phase::kRecording) return;
  const lifecycle::Use* stale = life.uses.findStale();
  if (stale == nullptr) return;
  report::error(c.call, "VUID-vkEndCommandBuffer-commandBuffer-00059", [&](messages::Message& message) {
    lifecycle::describeStale(c.call, *stale, formatText("a recorded {}", infoOf(stale->site.command).name), message);
    message.text += ", so commandBuffer is invalid and no longer recording";
  });
}

bool checkExecutable(Context& c, VkCommandBuffer secondary, uint32_t index) {
  const Life* life = findLife(c, secondary);
  if (life == nullptr) return false;
  const char* why = lifecycle::whyNotExecutable(life->phase());
  const lifecycle::Use* stale = why == nullptr ? life->uses.findStale() : nullptr;
  if (why == nullptr && stale == nullptr) return true;
  report::error(c.call, "VUID-vkCmdExecuteCommands-pCommandBuffers-00089", [&](messages::Message& message) {
    message.text = formatText("pCommandBuffers[{}] {}", index, why != nullptr ? why : "is invalid: its ");
    message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(secondary), "secondary"});
    if (stale != nullptr) lifecycle::describeStale(c.call, *stale, infoOf(stale->site.command).name, message);
  });
  return false;
}

bool isHeldAlready(Context& c, VkCommandBuffer secondary) {
  const Life* life = findLife(c, secondary);
  return life != nullptr && ownLife(c).uses.contains(*life->object);
}

uint32_t familyOf(Context& c, VkCommandBuffer secondary) {
  const Life* life = findLife(c, secondary);
  return life != nullptr ? life->buffer.queueFamily : 0;
}

VkCommandBufferUsageFlags usageOf(Context& c, VkCommandBuffer secondary) {
  const Life* life = findSecondary(c, secondary);
  return life != nullptr ? life->flags : 0;
}

const VkCommandBufferInheritanceInfo* inheritanceOf(Context& c, VkCommandBuffer secondary) {
  const Life* life = findSecondary(c, secondary);
  return life != nullptr ? &*life->inheritance.info : nullptr;
}

const VkCommandBufferInheritanceRenderingInfo* inheritedRenderingOf(Context& c, VkCommandBuffer secondary) {
  const Life* life = findSecondary(c, secondary);
  return life != nullptr ? life->inheritance.formats.info() : nullptr;
}

bool suitsCurrentPass(Context& c, VkCommandBuffer secondary) {
  const Life* life = findSecondary(c, secondary);
  if (life == nullptr || life->inheritance.info->renderPass == VK_NULL_HANDLE) return false;
  if (!life->inheritance.signature) return c.doubt<bool>();
  const auto& instance = c.call.commandBuffer().state<passes::PassInstance>();
  const passes::Signature& open = c.at(passes::findSummary(c.call, instance.renderPass)).signature;
  const passes::Signature& given = *life->inheritance.signature;
  return open.subpasses == given.subpasses && open.viewMasks == given.viewMasks &&
         open.dependencies == given.dependencies;
}

bool beginsQueryOf(Context& c, VkCommandBuffer secondary, VkQueryType type) {
  const Life* life = findSecondary(c, secondary);
  return life != nullptr && queries::queriesOf(life->buffer).hasBegun(type);
}

bool takesOnlyInlineCommands(Context& c) { return ownLife(c).pass.contents == lifecycle::OpenPass::Contents::kInline; }

uint32_t currentSubpassIndex(Context& c) { return c.call.commandBuffer().state<passes::PassInstance>().subpass; }

VkFramebuffer currentFramebuffer(Context& c) {
  const Life& life = ownLife(c);
  return life.buffer.level == VK_COMMAND_BUFFER_LEVEL_PRIMARY ? life.pass.framebuffer : c.doubt<VkFramebuffer>();
}

const VkCommandBufferInheritanceRenderingInfo* currentRendering(Context& c) {
  const lifecycle::OpenPass& pass = ownLife(c).pass;
  return pass.contents == lifecycle::OpenPass::Contents::kSecondaries ? pass.formats.info() : nullptr;
}

uint32_t activeQueryCount(Context& c) {
  return static_cast<uint32_t>(queries::queriesOf(c.call.commandBuffer()).active.size());
}

VkQueryType activeQueryType(Context& c, uint32_t nth) {
  const VkQueryType type = activeQuery(c, nth).type;
  return type != VK_QUERY_TYPE_MAX_ENUM ? type : c.doubt<VkQueryType>();
}

VkQueryControlFlags activeQueryFlags(Context& c, uint32_t nth) { return activeQuery(c, nth).flags; }

VkQueryPipelineStatisticFlags activeQueryStatistics(Context& c, uint32_t nth) { return activeQuery(c, nth).statistics; }

}  // namespace strata::rules
