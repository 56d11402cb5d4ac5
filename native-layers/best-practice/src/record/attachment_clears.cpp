#include "recording.h"
#include "strata/modules/messages/open_labels.h"
#include "strata/support/format.h"

namespace strata::practice {
namespace {

const Attachment::Aspect* clearedBy(const AttachmentClear& clear, const OpenPass& pass) {
  if (pass.facts == nullptr || pass.subpass >= pass.facts->subpasses.size()) return nullptr;
  const Subpass& subpass = pass.facts->subpasses[pass.subpass];
  const bool isColor = clear.aspect == VK_IMAGE_ASPECT_COLOR_BIT;
  if (isColor && clear.colorAttachment >= subpass.colors.size()) return nullptr;
  const uint32_t index = isColor ? subpass.colors[clear.colorAttachment] : subpass.depthStencil;
  if (index >= pass.facts->attachments.size()) return nullptr;
  const Attachment& attachment = pass.facts->attachments[index];
  const auto& aspect = clear.aspect == VK_IMAGE_ASPECT_STENCIL_BIT ? attachment.stencil : attachment.main;
  return aspect.bytes > 0 ? &aspect : nullptr;
}

std::string nameOf(const AttachmentClear& clear) {
  if (clear.aspect == VK_IMAGE_ASPECT_COLOR_BIT) return formatText("colour attachment {}", clear.colorAttachment);
  return clear.aspect == VK_IMAGE_ASPECT_DEPTH_BIT ? "the depth attachment" : "the stencil attachment";
}

}  // namespace

void judgeClear(CallContext& call, const AttachmentClear& clear, CommandBuffer& buffer) {
  const OpenPass& pass = recordingOf(call).pass;
  const Attachment::Aspect* aspect = clearedBy(clear, pass);
  if (aspect == nullptr) return;
  const bool isLoaded = aspect->load == VK_ATTACHMENT_LOAD_OP_LOAD;
  const bool comesFirst = pass.subpass == 0 && !clear.followsDraw;
  if (!isLoaded && !comesFirst) return;

  std::vector<std::string_view> labels = messages::openLabels(call);
  labels::LabelStack inSecondary;
  if (&buffer != &call.commandBuffer()) buffer.state<labels::LabelLog>().replay(inSecondary, 0, clear.labelPosition);
  inSecondary.appendTo(labels);
  const auto give = [&](const rules::Advice& given, uint64_t cost, const char* when) {
    const bool isHeard = rules::advise(call, given, {cost, labels}, [&](messages::Message& message) {
      message.command = Command::vkCmdClearAttachments;
      message.text = formatText("{} is cleared {}", nameOf(clear), when);
      message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(buffer.handle), "commandBuffer"});
    });
    if (isHeard) hooks::onAdvised(call, given, cost);
  };
  if (isLoaded) give(advice::kClearAfterLoad, clear.pixels * aspect->bytes, "in a pass that has loaded it");
  if (comesFirst && (!isLoaded || clear.aspect == VK_IMAGE_ASPECT_COLOR_BIT)) {
    give(advice::kClearBeforeDraw, 0, "before the first draw of its pass");
  }
}

}  // namespace strata::practice

namespace strata {

using namespace practice;

void hooks::vkCmdClearAttachments(Call<PFN_vkCmdClearAttachments>& call, VkCommandBuffer commandBuffer,
                                  uint32_t attachmentCount, const VkClearAttachment* pAttachments, uint32_t rectCount,
                                  const VkClearRect* pRects) {
  Recording& recording = recordingOf(call);
  uint64_t pixels = 0;
  for (const VkClearRect& each : items(pRects, rectCount)) {
    pixels += uint64_t{each.rect.extent.width} * each.rect.extent.height * each.layerCount;
  }
  for (const VkClearAttachment& each : items(pAttachments, pixels > 0 ? attachmentCount : 0)) {
    for (const auto aspect : {VK_IMAGE_ASPECT_COLOR_BIT, VK_IMAGE_ASPECT_DEPTH_BIT, VK_IMAGE_ASPECT_STENCIL_BIT}) {
      if ((each.aspectMask & aspect) == 0) continue;
      const AttachmentClear clear{aspect, each.colorAttachment, pixels, recording.pass.hasDraws,
                                  recording.labelLog.position()};
      if (recording.pass.facts != nullptr) {
        judgeClear(call, clear, call.commandBuffer());
      } else {
        recording.clears.push_back(clear);
      }
    }
  }
  call.next(commandBuffer, attachmentCount, pAttachments, rectCount, pRects);
}

}  // namespace strata
