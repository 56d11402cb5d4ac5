// Carries journals and transfers of ownership from secondaries to primaries, and from those to the queue.
#include "journal/order.h"
#include "journal/truth.h"
#include "layouts/ownership.h"
#include "layouts/pass_layouts.h"
#include "modules/layouts.h"
#include "report/finding.h"
#include "strata/support/batches.h"
#include "vk/chain.h"

namespace strata::layouts {
namespace {

using journal::Journal;
using journal::Order;
using OnSemaphore = void (Order::*)(const CallContext&, VkSemaphore, uint64_t);

Order& orderOf(const CallContext& call) { return call.device().state<Order>(); }

template <typename Batch>
void noteSemaphores(const CallContext& call, const Batch& batch, OnSemaphore note) {
  const bool waits = note == &Order::wait;
  if constexpr (requires { batch.pWaitSemaphoreInfos; }) {
    for (const auto& each : waits ? items(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount)
                                  : items(batch.pSignalSemaphoreInfos, batch.signalSemaphoreInfoCount)) {
      (orderOf(call).*note)(call, each.semaphore, each.value);
    }
  } else if (const auto* timeline = findInChain<VkTimelineSemaphoreSubmitInfo>(batch.pNext)) {
    const auto semaphores = waits ? items(batch.pWaitSemaphores, batch.waitSemaphoreCount)
                                  : items(batch.pSignalSemaphores, batch.signalSemaphoreCount);
    const auto values = waits ? items(timeline->pWaitSemaphoreValues, timeline->waitSemaphoreValueCount)
                              : items(timeline->pSignalSemaphoreValues, timeline->signalSemaphoreValueCount);
    for (size_t index = 0; index < std::min(semaphores.size(), values.size()); ++index) {
      (orderOf(call).*note)(call, semaphores[index], values[index]);
    }
  }
}

void forgetEffects(CommandBuffer& buffer) {
  for (const journal::Page& page : buffer.state<Journal>().pages()) {
    if (page.parts.size != 0 && page.isAlive()) journal::truthOf(*page.object).apply(page, false);
  }
  for (const Transfer& transfer : buffer.state<Transfers>().recorded) abandonTransfers(transfer);
}

/// `place(message, site)` makes a message speak of the recorded command.
template <typename Place>
void run(CallContext& call, CommandBuffer& buffer, const char* acquireId, Place place) {
  const auto& journal = buffer.state<Journal>();
  const journal::Need* reported = nullptr;
  for (const journal::Need& need : journal.needs()) {
    const journal::Page& page = journal.pages()[need.page];
    if (!page.isAlive()) continue;
    const auto mismatch = journal::truthOf(*page.object).check(page, need.span, need.state);
    // A range of several levels has a need for each, and one message is enough.
    if (!mismatch || (reported != nullptr && reported->page == need.page && reported->id == need.id)) continue;
    reported = &need;
    report::error(call, need.id, [&](messages::Message& message) {
      journal::describeMismatch(message, page, *mismatch);
      place(message, need.site);
    });
  }
  for (const journal::Page& page : journal.pages()) {
    if (page.parts.size != 0 && page.isAlive()) journal::truthOf(*page.object).apply(page, true);
  }

  for (const Transfer& transfer : buffer.state<Transfers>().recorded) {
    const std::string fault = submitTransfer(transfer);
    if (fault.empty()) continue;
    report::error(call, acquireId, [&](messages::Message& message) {
      const bool isImage = transfer.resource->kind == objects::Kind::VkImage;
      message.text = fault;
      message.objects.push_back({isImage ? VK_OBJECT_TYPE_IMAGE : VK_OBJECT_TYPE_BUFFER, transfer.resource->handle(),
                                 isImage ? "image" : "buffer"});
      place(message, transfer.site);
    });
  }
}

/// The state changes before the call goes down, since another thread may learn at once that the work is done.
template <typename Function, typename Batch>
VkResult submit(Call<Function>& call, VkQueue queue, uint32_t count, const Batch* given, VkFence fence,
                const char* acquireId) {
  const auto batches = items(given, count);
  const auto forEachSubmitted = [&](auto visit) {
    for (const Batch& batch : batches) forEachCommandBuffer(batch, visit);
  };
  const bool isFaulty = call.hasErrors();
  size_t position = 0;
  for (const Batch& batch : batches) {
    noteSemaphores(call, batch, &Order::wait);
    forEachCommandBuffer(batch, [&](CommandBuffer& buffer) {
      const size_t ahead = position++;
      if (buffer.state<Journal>().pages().empty() && buffer.state<Transfers>().recorded.empty()) return;
      if (isFaulty || !orderOf(call).isKnown()) return forgetEffects(buffer);
      run(call, buffer, acquireId, [&](messages::Message& message, journal::Site site) {
        std::vector<CommandBuffer*> before;
        forEachSubmitted([&](CommandBuffer& each) { before.push_back(&each); });
        journal::placeInSubmit(message, call, std::span(before).first(ahead), buffer, site);
      });
    });
    noteSemaphores(call, batch, &Order::signal);
  }
  const VkResult result = call.next(queue, count, given, fence);
  if (result != VK_SUCCESS) forEachSubmitted(forgetEffects);
  return result;
}

}  // namespace

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  const VkResult result = call.next(commandBuffer, pBeginInfo);
  if (!call.wentDown()) return result;
  CommandBuffer& buffer = call.commandBuffer();
  buffer.state<Journal>().clear();
  buffer.state<Transfers>().recorded.clear();
  buffer.state<OpenPass>().close();
  noteTransition(call);
  return result;
}

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  CommandBuffer& primary = call.commandBuffer();
  const auto forEachSecondary = [&](auto visit) {
    for (VkCommandBuffer handle : items(pCommandBuffers, commandBufferCount)) {
      CommandBuffer* secondary = findCommandBuffer(handle);
      if (secondary != nullptr && secondary != &primary) visit(*secondary);
    }
  };
  auto& journal = primary.state<Journal>();
  const size_t needCount = journal.needs().size();
  const bool isFaulty = call.hasErrors();
  uint32_t labelOffset = journal::siteOf(call).labels;
  forEachSecondary([&](CommandBuffer& secondary) {
    if (!isFaulty) journal.append(call, secondary.state<Journal>(), labelOffset);
    for (Transfer transfer : secondary.state<Transfers>().recorded) {
      transfer.site.labels += labelOffset;
      transfer.isFaulty |= call.hasErrors();
      primary.state<Transfers>().recorded.push_back(transfer);
    }
    labelOffset += secondary.state<labels::LabelLog>().position();
  });
  noteTransition(call);
  call.next(commandBuffer, commandBufferCount, pCommandBuffers);
  if (!call.hasErrors()) return;
  journal.dropNeeds(needCount);
  forEachSecondary([&](CommandBuffer& secondary) { journal.forgetChangesOf(secondary.state<Journal>()); });
}

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence, "VUID-vkQueueSubmit-pSubmits-02207");
}

VkResult hooks::vkQueueSubmit2(Call<PFN_vkQueueSubmit2>& call, VkQueue queue, uint32_t submitCount,
                               const VkSubmitInfo2* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence, "VUID-vkQueueSubmit2-commandBuffer-03879");
}

VkResult hooks::vkQueueBindSparse(Call<PFN_vkQueueBindSparse>& call, VkQueue queue, uint32_t bindInfoCount,
                                  const VkBindSparseInfo* pBindInfo, VkFence fence) {
  for (const VkBindSparseInfo& batch : items(pBindInfo, bindInfoCount)) {
    noteSemaphores(call, batch, &Order::wait);
    noteSemaphores(call, batch, &Order::signal);
  }
  return call.next(queue, bindInfoCount, pBindInfo, fence);
}

VkResult hooks::vkSignalSemaphore(Call<PFN_vkSignalSemaphore>& call, VkDevice device,
                                  const VkSemaphoreSignalInfo* pSignalInfo) {
  if (pSignalInfo != nullptr) orderOf(call).signal(call, pSignalInfo->semaphore, pSignalInfo->value);
  return call.next(device, pSignalInfo);
}

}  // namespace strata::layouts
