// Carries journals and transfers of ownership from secondaries to primaries, and from those to the queue.
#include "journal/truth.h"
#include "layouts/ownership.h"
#include "layouts/pass_layouts.h"
#include "modules/layouts.h"
#include "queues/progress.h"

namespace strata::layouts {
namespace {

using journal::Journal;
using lifecycle::Submitted;

/// Work runs in an order that agrees with that of its submission, except while some batch waits for a timeline value
/// whose signal is yet to be submitted.
bool isOrderKnown(Device& device) {
  auto& progress = device.state<queues::Progress>();
  const std::lock_guard guard(progress.mutex);
  return !progress.mayAnyBeBlocked();
}

void applyChanges(const Journal& journal, bool isCertain) {
  for (const journal::Page& page : journal.pages()) {
    if (page.parts.size != 0 && page.isAlive()) journal::truthOf(*page.object).apply(page, isCertain);
  }
}

void checkNeeds(const Submitted& submitted, const Journal& journal) {
  std::vector<const journal::Need*> reported;
  for (const journal::Need& need : journal.needs()) {
    const journal::Page& page = journal.pages()[need.page];
    if (!page.isAlive()) continue;
    const auto mismatch = journal::truthOf(*page.object).check(page, need.span, need.state);
    if (!mismatch) continue;
    // One message is enough for the levels of a range, which each have a need, and for further needs of an object.
    const auto covers = [&](const journal::Need* other) {
      return other->page == need.page && (need.isFurther || (other == reported.back() && other->id == need.id));
    };
    if (std::ranges::any_of(reported, covers)) continue;
    reported.push_back(&need);
    submitted.error(need.id, need.site,
                    [&](messages::Message& message) { journal::describeMismatch(message, page, *mismatch); });
  }
}

void checkTransfer(const Submitted& submitted, const Transfer& transfer) {
  const std::string fault = submitTransfer(transfer);
  if (fault.empty()) return;
  const char* id =
      submitted.isSubmit2() ? "VUID-vkQueueSubmit2-commandBuffer-03879" : "VUID-vkQueueSubmit-pSubmits-02207";
  submitted.error(id, transfer.site, [&](messages::Message& message) {
    const bool isImage = transfer.resource->kind == objects::Kind::VkImage;
    message.text = fault;
    message.objects.push_back({isImage ? VK_OBJECT_TYPE_IMAGE : VK_OBJECT_TYPE_BUFFER, transfer.resource->handle(),
                               isImage ? "image" : "buffer"});
  });
}

}  // namespace

void hooks::onCommandBufferSubmitted(const Submitted& submitted) {
  const auto& journal = submitted.buffer.state<Journal>();
  const std::vector<Transfer>& transfers = submitted.buffer.state<Transfers>().recorded;
  if (journal.pages().empty() && transfers.empty()) return;
  if (!isOrderKnown(submitted.buffer.device)) return onSubmissionRefused(submitted);
  checkNeeds(submitted, journal);
  applyChanges(journal, true);
  for (const Transfer& transfer : transfers) checkTransfer(submitted, transfer);
}

void hooks::onSubmissionRefused(const Submitted& submitted) {
  applyChanges(submitted.buffer.state<Journal>(), false);
  for (const Transfer& transfer : submitted.buffer.state<Transfers>().recorded) abandonTransfers(transfer);
}

void hooks::onRecordingBegin(const CallContext& call, const VkCommandBufferBeginInfo* pBeginInfo) {
  CommandBuffer& buffer = call.commandBuffer();
  buffer.state<Journal>().clear();
  buffer.state<Transfers>().recorded.clear();
  buffer.state<OpenPass>().close();
  noteTransition(call);
}

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  CommandBuffer& primary = call.commandBuffer();
  auto& journal = primary.state<Journal>();
  const size_t needCount = journal.needs().size();
  const bool isFaulty = call.hasErrors();
  lifecycle::forEachSecondary(call, commandBufferCount, pCommandBuffers,
                              [&](CommandBuffer& secondary, uint32_t offset) {
                                if (!isFaulty) journal.append(call, secondary.state<Journal>(), offset);
                                for (Transfer transfer : secondary.state<Transfers>().recorded) {
                                  transfer.site = transfer.site.shifted(offset);
                                  transfer.isFaulty |= call.hasErrors();
                                  primary.state<Transfers>().recorded.push_back(transfer);
                                }
                              });
  noteTransition(call);
  call.next(commandBuffer, commandBufferCount, pCommandBuffers);
  if (!call.hasErrors()) return;
  journal.dropNeeds(needCount);
  lifecycle::forEachSecondary(call, commandBufferCount, pCommandBuffers, [&](CommandBuffer& secondary, uint32_t) {
    journal.forgetChangesOf(secondary.state<Journal>());
  });
}

}  // namespace strata::layouts
