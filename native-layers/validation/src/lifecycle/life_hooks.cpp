// Keeps each command buffer's Life. A call that was vetoed does not come here.
#include "lifecycle/life.h"
#include "modules/lifetimes.h"
#include "parameters/recording.h"
#include "report/finding.h"
#include "strata/modules/objects/tracked.h"
#include "strata/support/format.h"

namespace strata::lifetimes {
namespace {

using lifecycle::Life;

Life& lifeOf(const CallContext& call) { return call.commandBuffer().state<Life>(); }

void adopt(const CallContext& call, Life& primary, Life& secondary, uint32_t offset) {
  if (secondary.object == nullptr || secondary.phase() != Life::Phase::kExecutable) return;
  const auto& recording = primary.buffer.state<parameters::Recording>();
  if ((recording.facts() & parameters::Recording::kInsidePass) == 0) {
    for (const auto& step : secondary.suspensions.steps())
      primary.suspensions.add({step.kind, step.site.shifted(offset)});
  }
  for (lifecycle::EventCommand command : secondary.events) {
    command.site = command.site.shifted(offset);
    primary.events.push_back(command);
  }
  if (primary.uses.contains(*secondary.object)) return;
  // It can be part of only one primary.
  if (!secondary.has(VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT)) secondary.usage->change(call.command());
  primary.uses.add(call, *secondary.object);
  primary.uses.merge(secondary.uses, offset);
  primary.secondaries.push_back({objects::Ref<VkCommandBuffer>(secondary.object), &secondary, lifecycle::siteOf(call)});
}

/// What a primary suspends, or does after its secondaries, is checked when it is submitted.
void checkSuspensions(CallContext& call, std::span<const VkCommandBuffer> handles) {
  using Kind = lifecycle::Suspensions::Step::Kind;
  bool isSuspended = false;
  for (size_t index = 0; index < handles.size(); ++index) {
    CommandBuffer* secondary = findCommandBuffer(handles[index]);
    if (secondary == nullptr) continue;
    for (const auto& step : secondary->state<Life>().suspensions.steps()) {
      if (step.kind == Kind::kSuspend || step.kind == Kind::kResume) {
        isSuspended = step.kind == Kind::kSuspend;
      } else if (isSuspended) {
        const char* id = step.kind == Kind::kAction ? "VUID-vkCmdExecuteCommands-pCommandBuffers-06021"
                                                    : "VUID-vkCmdExecuteCommands-pCommandBuffers-06022";
        report::error(call, id, [&](messages::Message& message) {
          message.text = formatText("pCommandBuffers[{}] has a {} while a render pass instance is suspended", index,
                                    infoOf(step.site.command).name);
          message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(handles[index]), "secondary"});
        });
      }
    }
  }
}

}  // namespace

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  const VkResult result = call.next(commandBuffer, pBeginInfo);
  if (!call.wentDown()) return result;
  Life& life = lifeOf(call);
  const bool hasBegun = result == VK_SUCCESS && pBeginInfo != nullptr;
  life.restart(call, hasBegun ? Life::Phase::kRecording : Life::Phase::kUnknown);
  if (!hasBegun) return result;
  life.flags = pBeginInfo->flags;
  life.inheritance.set(call, pBeginInfo);
  return result;
}

VkResult hooks::vkEndCommandBuffer(Call<PFN_vkEndCommandBuffer>& call, VkCommandBuffer commandBuffer) {
  const VkResult result = call.next(commandBuffer);
  Life& life = lifeOf(call);
  const bool isSound = result == VK_SUCCESS && !call.hasErrors() && life.phase() == Life::Phase::kRecording;
  life.enter(isSound ? Life::Phase::kExecutable : Life::Phase::kUnknown);
  life.hasRarities = !life.secondaries.empty() || !life.events.empty() || life.suspensions.suspendsOrResumes() ||
                     !life.uses.unshared().empty();
  return result;
}

VkResult hooks::vkResetCommandBuffer(Call<PFN_vkResetCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     VkCommandBufferResetFlags flags) {
  lifeOf(call).restart(call, Life::Phase::kInitial);
  return call.next(commandBuffer, flags);
}

VkResult hooks::vkResetCommandPool(Call<PFN_vkResetCommandPool>& call, VkDevice device, VkCommandPool commandPool,
                                   VkCommandPoolResetFlags flags) {
  if (auto* pool = objects::storeOf(call).find(commandPool)) lifecycle::invalidateUsers(call, *pool);
  return call.next(device, commandPool, flags);
}

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  Life& life = lifeOf(call);
  life.followsWait = false;
  if (!call.hasErrors()) checkSuspensions(call, items(pCommandBuffers, commandBufferCount));
  // So that one mistake has no sequel at each submission.
  const uint32_t count = call.hasErrors() ? 0 : commandBufferCount;
  lifecycle::forEachSecondary(call, count, pCommandBuffers, [&](CommandBuffer& secondary, uint32_t offset) {
    adopt(call, life, secondary.state<Life>(), offset);
  });
  if (life.suspensions.endsSuspended()) call.commandBuffer().state<parameters::Recording>().watch();
  call.next(commandBuffer, commandBufferCount, pCommandBuffers);
}

}  // namespace strata::lifetimes
