// Keeps the OpenPass and Suspensions of each command buffer.
#include "lifecycle/life.h"
#include "lifecycle/watched.h"
#include "modules/lifetimes.h"
#include "parameters/recording.h"
#include "report/finding.h"

namespace strata {
namespace {

using parameters::Recording;
using Contents = lifecycle::OpenPass::Contents;
using StepKind = lifecycle::Suspensions::Step::Kind;

void setContents(const CallContext& call, Contents contents) {
  auto& life = call.commandBuffer().state<lifecycle::Life>();
  life.followsWait = false;
  life.pass.contents = call.hasErrors() ? Contents::kEither : contents;
  if (contents == Contents::kSecondaries) call.commandBuffer().state<Recording>().watch();
}

Contents contentsOf(VkSubpassContents contents) {
  if (contents == VK_SUBPASS_CONTENTS_INLINE) return Contents::kInline;
  return contents == VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS ? Contents::kSecondaries : Contents::kEither;
}

Contents contentsOf(const VkSubpassBeginInfo* info) {
  return info != nullptr ? contentsOf(info->contents) : Contents::kEither;
}

Contents contentsOf(const VkRenderingInfo& info) {
  // By number, since it must also hold for a program that is newer than the registry.
  constexpr VkRenderingFlags kAlsoInline = 0x10;
  if ((info.flags & VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT) == 0) return Contents::kInline;
  return (info.flags & kAlsoInline) != 0 ? Contents::kEither : Contents::kSecondaries;
}

void beginPass(const CallContext& call, const VkRenderPassBeginInfo* begin, Contents contents) {
  auto& life = call.commandBuffer().state<lifecycle::Life>();
  life.suspensions.add({StepKind::kPass, lifecycle::siteOf(call)});
  life.pass.framebuffer = begin != nullptr ? begin->framebuffer : VK_NULL_HANDLE;
  setContents(call, contents);
}

}  // namespace

void lifecycle::onWatchedAction(CallContext& call) {
  auto& life = call.commandBuffer().state<Life>();
  auto& recording = call.commandBuffer().state<Recording>();
  const int place = recording.facts() & (Recording::kInsidePass | Recording::kOutsidePass);
  if (place == Recording::kInsidePass && life.pass.contents == Contents::kSecondaries) {
    return report::error(call, "STRATA-passes-inline-command", [](messages::Message& message) {
      message.text =
          "the subpass or rendering was begun for secondary command buffers, so its commands must come through "
          "vkCmdExecuteCommands";
    });
  }
  life.followsWait = life.followsWait && textOf(call.commandName()).starts_with("vkCmdResetEvent");
  if (!life.followsWait) recording.change(0, Recording::kUnwatched);
  if (place == Recording::kOutsidePass) life.suspensions.add({StepKind::kAction, siteOf(call)});
}

namespace lifetimes {

void hooks::vkCmdBeginRenderPass(Call<PFN_vkCmdBeginRenderPass>& call, VkCommandBuffer commandBuffer,
                                 const VkRenderPassBeginInfo* pRenderPassBegin, VkSubpassContents contents) {
  beginPass(call, pRenderPassBegin, contentsOf(contents));
  call.next(commandBuffer, pRenderPassBegin, contents);
}

void hooks::vkCmdBeginRenderPass2(Call<PFN_vkCmdBeginRenderPass2>& call, VkCommandBuffer commandBuffer,
                                  const VkRenderPassBeginInfo* pRenderPassBegin,
                                  const VkSubpassBeginInfo* pSubpassBeginInfo) {
  beginPass(call, pRenderPassBegin, contentsOf(pSubpassBeginInfo));
  call.next(commandBuffer, pRenderPassBegin, pSubpassBeginInfo);
}

void hooks::vkCmdNextSubpass(Call<PFN_vkCmdNextSubpass>& call, VkCommandBuffer commandBuffer,
                             VkSubpassContents contents) {
  setContents(call, contentsOf(contents));
  call.next(commandBuffer, contents);
}

void hooks::vkCmdNextSubpass2(Call<PFN_vkCmdNextSubpass2>& call, VkCommandBuffer commandBuffer,
                              const VkSubpassBeginInfo* pSubpassBeginInfo, const VkSubpassEndInfo* pSubpassEndInfo) {
  setContents(call, contentsOf(pSubpassBeginInfo));
  call.next(commandBuffer, pSubpassBeginInfo, pSubpassEndInfo);
}

void hooks::vkCmdBeginRendering(Call<PFN_vkCmdBeginRendering>& call, VkCommandBuffer commandBuffer,
                                const VkRenderingInfo* pRenderingInfo) {
  if (pRenderingInfo != nullptr) {
    auto& life = call.commandBuffer().state<lifecycle::Life>();
    const VkRenderingFlags flags = pRenderingInfo->flags;
    const lifecycle::Site site = lifecycle::siteOf(call);
    life.suspensions.add({(flags & VK_RENDERING_RESUMING_BIT) != 0 ? StepKind::kResume : StepKind::kPass, site});
    if ((flags & VK_RENDERING_SUSPENDING_BIT) != 0) life.suspensions.add({StepKind::kSuspend, site});
    setContents(call, contentsOf(*pRenderingInfo));
    life.pass.formats.forget();
    if (life.pass.contents == Contents::kSecondaries) life.pass.formats.set(call, *pRenderingInfo);
  }
  call.next(commandBuffer, pRenderingInfo);
}

void hooks::onPassClosed(const CallContext& call) {
  auto& life = call.commandBuffer().state<lifecycle::Life>();
  life.pass.contents = Contents::kEither;
  life.followsWait = false;
  if (life.suspensions.endsSuspended()) call.commandBuffer().state<Recording>().watch();
}

}  // namespace lifetimes
}  // namespace strata
