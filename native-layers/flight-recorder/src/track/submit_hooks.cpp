#include <algorithm>

#include "track/batch_forms.h"
#include "track/escort.h"
#include "track/recorder.h"

namespace strata::recorder {
namespace {

using Followed = Submission::Followed;

/// One call on a queue, from the program's batches to those that go down.
template <typename Batch>
class Outgoing {
 public:
  Outgoing(CallContext& call, std::span<const Batch> given, VkFence fence)
      : batches(given.begin(), given.end()),
        call_(call),
        recorder_(recorderOf(call)),
        queue_(recorder_.ledger.logOf(call.queue())),
        lists_(given.size()) {
    // A fence costs a call into the driver, so it is asked only once the marks say that it is due, or cannot say.
    queue_.courier.poll(std::max(queue_.read(Slot::kFinished), queue_.lastBlindSerial));

    labels::QueueLabels labels = call.queue().state<labels::QueueLabels>();
    for (size_t index = 0; index < batches.size(); ++index) escort(batches[index], lists_[index], labels);
    if (batches.empty()) submissions_.emplace_back().stretches.push_back({++queue_.lastSerial});
    submissions_.back().fence = fence;

    const bool isBlind = std::any_of(submissions_.begin(), submissions_.end(),
                                     [](const Submission& each) { return each.followed == Followed::kFence; });
    if (isBlind) queue_.lastBlindSerial = queue_.lastSerial;
    if (isBlind || queue_.courier.wantsFence()) ownFence = queue_.courier.takeFence();
    enter();
  }

  /// `sentOwnFence` tells whether the layer's fence went down with the call.
  void finish(VkResult result, bool sentOwnFence) {
    if (ownFence != VK_NULL_HANDLE && result == VK_SUCCESS && !sentOwnFence) {
      queue_.courier.sendFence(ownFence, queue_.lastSerial);
    } else if (ownFence != VK_NULL_HANDLE) {
      queue_.courier.noteFence(ownFence, queue_.lastSerial, result);
    }
    // A call that finds the device lost may have been executed in part.
    if (result == VK_SUCCESS || result == VK_ERROR_DEVICE_LOST) return;
    const std::lock_guard lock(recorder_.ledger.mutex);
    for (; !queue_.pending.empty() && queue_.pending.back().number >= firstNumber_; queue_.pending.pop_back()) {
      Semaphores::withdraw(queue_.pending.back().waits, queue_.pending.back().signals);
    }
  }

  std::vector<Batch> batches;
  VkFence ownFence = VK_NULL_HANDLE;

 private:
  using List = std::vector<typename decltype(listedBuffers(Batch{}))::value_type>;

  void escort(Batch& batch, List& list, labels::QueueLabels& labels) {
    const auto listed = listedBuffers(batch);
    std::vector<VkCommandBuffer> buffers;
    for (const auto& each : listed) buffers.push_back(bufferIn(each));
    Submission& submission = submissions_.emplace_back();
    submission.labels = labels;
    std::vector<size_t> starts = divideIntoStretches(queue_, buffers, call_.device(), submission, labels.carried);

    std::vector<VkCommandBuffer> escorts;
    if (queue_.slot && takesEscorts(batch)) escorts = recordEscorts(recorder_.breadcrumbs, queue_, submission);
    submission.followed = escorts.empty() ? Followed::kFence : Followed::kMarks;
    if (escorts.empty()) return;
    starts.push_back(listed.size());
    for (size_t index = 0; index < escorts.size(); ++index) {
      if (index > 0) list.insert(list.end(), listed.begin() + starts[index - 1], listed.begin() + starts[index]);
      addBuffer(list, escorts[index]);
    }
    setBuffers(batch, list);
  }

  /// Before the call, which may itself hang or lose the device.
  void enter() {
    Ledger& ledger = recorder_.ledger;
    const char* name = call_.commandName();
    const std::lock_guard lock(ledger.mutex);
    ledger.refresh(queue_);
    firstNumber_ = ledger.submissionCount + 1;
    for (size_t index = 0; index < submissions_.size(); ++index) {
      Submission& entered = queue_.pending.emplace_back(std::move(submissions_[index]));
      entered.number = ++ledger.submissionCount;
      entered.command = call_.command();
      entered.frame = capture::frame();
      if (entered.followed == Followed::kFence && ownFence == VK_NULL_HANDLE) entered.followed = Followed::kOrder;
      if (batches.empty()) continue;
      forEachSemaphore(
          batches[index],
          [&](VkSemaphore handle, uint64_t value) { ledger.semaphores.addWait(entered.waits, handle, value, name); },
          [&](VkSemaphore handle, uint64_t value) {
            ledger.semaphores.addSignal(entered.signals, handle, value, name);
          });
    }
  }

  CallContext& call_;
  Recorder& recorder_;
  QueueLog& queue_;
  std::vector<List> lists_;
  std::vector<Submission> submissions_;
  uint64_t firstNumber_ = 0;
};

template <typename Function, typename Batch>
VkResult submit(Call<Function>& call, VkQueue queue, uint32_t count, const Batch* batches, VkFence fence) {
  const bool isEmpty = count == 0 && fence == VK_NULL_HANDLE;
  if (isEmpty || (count > 0 && batches == nullptr)) return call.next(queue, count, batches, fence);
  Outgoing<Batch> outgoing(call, items(batches, count), fence);
  const bool sendsOwnFence = fence == VK_NULL_HANDLE;
  const VkResult result = call.next(queue, count, outgoing.batches.data(), sendsOwnFence ? outgoing.ownFence : fence);
  outgoing.finish(result, sendsOwnFence);
  return result;
}

}  // namespace

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueSubmit2(Call<PFN_vkQueueSubmit2>& call, VkQueue queue, uint32_t submitCount,
                               const VkSubmitInfo2* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueBindSparse(Call<PFN_vkQueueBindSparse>& call, VkQueue queue, uint32_t bindInfoCount,
                                  const VkBindSparseInfo* pBindInfo, VkFence fence) {
  return submit(call, queue, bindInfoCount, pBindInfo, fence);
}

}  // namespace strata::recorder
