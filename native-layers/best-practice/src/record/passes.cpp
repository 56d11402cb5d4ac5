// The start and the end of a pass instance.
#include <bit>

#include "recording.h"
#include "strata/support/format.h"
#include "vk/chain.h"

namespace strata::practice {
namespace {

struct PassStart {
  const PassFacts& facts;
  /// Null for dynamic rendering.
  VkRenderPass renderPass;
  std::span<const VkImageView> views;
  VkRect2D area;
  uint32_t layers;
  VkRenderingFlags flags = 0;
};

Subresources targetOf(const CallContext& call, const PassStart& start, size_t index) {
  if (index >= start.views.size()) return {};
  const objects::Store& store = objects::storeOf(call);
  Subresources range = subresourcesOf(store, objects::findSure(store, start.views[index]));
  const uint32_t mask = start.facts.viewMask;
  const auto skipped = static_cast<uint32_t>(mask != 0 ? std::countr_zero(mask) : 0);
  range.firstLayer += skipped;
  range.layers =
      std::min(range.layers, mask != 0 ? static_cast<uint32_t>(std::bit_width(mask)) - skipped : start.layers);
  return range;
}

uint64_t pixelsOf(const PassStart& start) {
  const uint32_t layers = start.facts.viewMask != 0 ? std::popcount(start.facts.viewMask) : start.layers;
  return uint64_t{start.area.extent.width} * start.area.extent.height * layers;
}

void playLoads(CallContext& call, Recording& recording, const PassStart& start) {
  for (size_t index = 0; index < start.facts.attachments.size(); ++index) {
    const Attachment& attachment = start.facts.attachments[index];
    if (!attachment.isOnTile) continue;
    const Subresources target = targetOf(call, start, index);
    const uint32_t loaded = attachment.bytesWith(VK_ATTACHMENT_LOAD_OP_LOAD);
    // A pass that loads one aspect reads what was stored, whatever it does to the other.
    const bool clears = loaded == 0 && attachment.bytesWith(VK_ATTACHMENT_LOAD_OP_CLEAR) > 0;
    if (clears || loaded > 0) {
      recording.add(call,
                    ImageUse{clears ? ImageUse::Kind::kLoadOpClear : ImageUse::Kind::kLoadOpLoad, target, start.area});
    }
    if (loaded == 0) continue;
    adviseOnCommand(call, advice::kTileReadback, loaded * pixelsOf(start), [&](messages::Message& message) {
      message.text = formatText("attachment {} is loaded, over {} × {} pixels", index, start.area.extent.width,
                                start.area.extent.height);
      if (start.renderPass != VK_NULL_HANDLE) {
        message.objects.push_back({VK_OBJECT_TYPE_RENDER_PASS, handleValue(start.renderPass), "renderPass"});
      }
      if (const auto* image = target.image.get())
        message.objects.push_back({VK_OBJECT_TYPE_IMAGE, image->handle(), "image"});
    });
  }
}

/// They are noted before the draws, so that a draw which samples an attachment counts as reading it.
void playStores(const CallContext& call, Recording& recording, const PassStart& start) {
  for (size_t index = 0; index < start.facts.attachments.size(); ++index) {
    const Attachment& attachment = start.facts.attachments[index];
    const bool stores = attachment.isOnTile && attachment.bytesWith(VK_ATTACHMENT_STORE_OP_STORE) > 0;
    recording.add(call, ImageUse{stores ? ImageUse::Kind::kStore : ImageUse::Kind::kOther, targetOf(call, start, index),
                                 start.area});
  }
}

void checkSplit(CallContext& call, Recording& recording, const PassStart& start) {
  constexpr uint64_t kPrime = 0x100000001b3;
  uint64_t targets = 1;
  const auto mix = [&](uint64_t value) { targets = (targets ^ value) * kPrime; };
  for (VkImageView view : start.views) mix(handleValue(view));
  for (const int32_t place : {start.area.offset.x, start.area.offset.y}) mix(static_cast<uint32_t>(place));
  for (const uint32_t size : {start.area.extent.width, start.area.extent.height, start.facts.viewMask}) mix(size);

  uint64_t loaded = 0;
  uint64_t stored = 0;
  for (const Attachment& attachment : start.facts.attachments) {
    loaded += attachment.isOnTile ? attachment.bytesWith(VK_ATTACHMENT_LOAD_OP_LOAD) : 0;
    stored += attachment.isOnTile ? attachment.bytesWith(VK_ATTACHMENT_STORE_OP_STORE) : 0;
  }
  Tallies& tallies = recording.tallies;
  // The load has its own advice, so only the store counts here.
  const uint64_t wasted =
      std::min(std::exchange(tallies.lastStoredBytes, stored * pixelsOf(start)), loaded * pixelsOf(start));
  const bool continues =
      std::exchange(tallies.lastTargets, targets) == targets && tallies.work == tallies.workAtPassEnd;
  if (!continues || wasted == 0 || recording.pass.resumes) return;
  adviseOnCommand(call, advice::kSplitPass, wasted, [](messages::Message& message) {
    message.text = "the pass loads what the pass just before it stored, to the same attachments";
  });
}

void beginPass(CallContext& call, const PassStart& start) {
  Recording& recording = recordingOf(call);
  const bool resumes = (start.flags & VK_RENDERING_RESUMING_BIT) != 0;
  const OpenPass before = recording.pass;
  recording.pass = resumes && before.suspends ? before : OpenPass{.hasDraws = resumes};
  recording.pass.isOpen = true;
  recording.pass.facts = &start.facts;
  recording.pass.resumes = resumes;
  recording.pass.suspends = (start.flags & VK_RENDERING_SUSPENDING_BIT) != 0;
  recording.tallies.barriersInARow = 0;
  recording.renewSets();
  checkSplit(call, recording, start);
  if (resumes) return;

  Dependency binning;
  binning.add(bitOf(kGeometry), bitOf(kFragment));
  recording.add(call, start.facts.entry);
  recording.add(call, Work{kGeometry});
  recording.add(call, binning);
  recording.add(call, Work{kFragment});
  playLoads(call, recording, start);
  playStores(call, recording, start);
}

void beginRenderPass(CallContext& call, const VkRenderPassBeginInfo* info) {
  const auto* facts = info != nullptr ? objects::findNote<PassFacts>(call, info->renderPass) : nullptr;
  if (facts == nullptr) {
    recordingOf(call).pass = {.isOpen = true};
    recordingOf(call).add(call, UnknownUse{});
    return;
  }
  PassStart start{*facts, info->renderPass, {}, info->renderArea, 1};
  if (const auto* framebuffer = objects::findSure(objects::storeOf(call), info->framebuffer)) {
    const auto* given = findInChain<VkRenderPassAttachmentBeginInfo>(info->pNext);
    const bool isImageless = (framebuffer->info.flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) != 0 && given != nullptr;
    start.views = isImageless ? items(given->pAttachments, given->attachmentCount)
                              : items(framebuffer->info.pAttachments, framebuffer->info.attachmentCount);
    start.layers = framebuffer->info.layers;
  }
  beginPass(call, start);
}

void checkDepthPrePass(CallContext& call, Recording& recording) {
  const OpenPass& pass = recording.pass;
  const bool isCandidate = pass.facts != nullptr && pass.facts->hasColor && pass.facts->hasDepthStencil;
  const bool isPrePass = isCandidate && pass.depthDraws.makePrePass(recording.given.depthPrePassNumDrawCalls);
  if (pass.hasIndirectDraws) recording.add(call, PassEnd{isCandidate && !isPrePass, pass.depthDraws});
  if (!isPrePass) return;
  adviseOnCommand(call, advice::kDepthPrePass, pass.depthDraws.depthOnlyVertices,
                  [&](messages::Message& message) { message.text = pass.depthDraws.describe(); });
}

}  // namespace

std::string DepthDraws::describe() const {
  return formatText("the pass has {} large draws that write no colour, and {} that test for equal depth",
                    draws[kDepthOnly], draws[kDepthEqual]);
}

}  // namespace strata::practice

namespace strata {

using namespace practice;

void hooks::vkCmdBeginRenderPass(Call<PFN_vkCmdBeginRenderPass>& call, VkCommandBuffer commandBuffer,
                                 const VkRenderPassBeginInfo* pRenderPassBegin, VkSubpassContents contents) {
  beginRenderPass(call, pRenderPassBegin);
  call.next(commandBuffer, pRenderPassBegin, contents);
}

void hooks::vkCmdBeginRenderPass2(Call<PFN_vkCmdBeginRenderPass2>& call, VkCommandBuffer commandBuffer,
                                  const VkRenderPassBeginInfo* pRenderPassBegin,
                                  const VkSubpassBeginInfo* pSubpassBeginInfo) {
  beginRenderPass(call, pRenderPassBegin);
  call.next(commandBuffer, pRenderPassBegin, pSubpassBeginInfo);
}

void hooks::vkCmdBeginRendering(Call<PFN_vkCmdBeginRendering>& call, VkCommandBuffer commandBuffer,
                                const VkRenderingInfo* pRenderingInfo) {
  if (const VkRenderingInfo* info = pRenderingInfo) {
    Recording& recording = recordingOf(call);
    describeRendering(objects::storeOf(call), *info, recording.rendering, recording.renderingViews);
    beginPass(call, {recording.rendering, VK_NULL_HANDLE, recording.renderingViews, info->renderArea, info->layerCount,
                     info->flags});
  }
  call.next(commandBuffer, pRenderingInfo);
}

void hooks::onNextSubpass(AnyCall& call) { ++recordingOf(call.context).pass.subpass; }

void hooks::onPassEnd(AnyCall& call) {
  Recording& recording = recordingOf(call.context);
  OpenPass& pass = recording.pass;
  if (recording.tallies.hasUnknownDescriptors) recording.add(call.context, UnknownUse{});
  if (!pass.suspends) checkDepthPrePass(call.context, recording);
  if (pass.facts != nullptr) recording.add(call.context, pass.facts->exit);
  recording.tallies.workAtPassEnd = recording.tallies.work;
  pass.isOpen = false;
  pass.facts = nullptr;
}

}  // namespace strata
