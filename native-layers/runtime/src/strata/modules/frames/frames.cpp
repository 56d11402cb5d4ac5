#include "modules/frames.h"

#include <algorithm>

#include "strata/modules/frames/frame_boundary.h"

namespace strata::frames {
namespace {

struct DeviceFrames {
  /// A program that marks its frames and also presents them must not have each counted twice.
  std::atomic<bool> markedSincePresent = false;
};

/// Lives for one call that may end frames.
class FrameCall {
 public:
  explicit FrameCall(Queue& queue) : queue_(queue), outermost_(processServices().enterFrameCall()) {}
  FrameCall(const FrameCall&) = delete;
  FrameCall& operator=(const FrameCall&) = delete;
  ~FrameCall() { processServices().leaveFrameCall(); }

  void endFrame(const VkFrameBoundaryEXT* boundary) {
    // An inner layer runs before the outermost has counted any of this call's frames.
    events::onFrameEnd(queue_, capture::frame() + (outermost_ ? 0 : ended_++));
    if (outermost_) processServices().endFrame(boundary != nullptr ? &boundary->frameID : nullptr);
  }

 private:
  Queue& queue_;
  bool outermost_;
  uint64_t ended_ = 0;
};

template <typename Function, typename Batch>
VkResult submit(Call<Function>& call, VkQueue queue, uint32_t count, const Batch* batches, VkFence fence) {
  const auto hasChain = [](const Batch& batch) { return batch.pNext != nullptr; };
  if (std::ranges::none_of(items(batches, count), hasChain)) return call.next(queue, count, batches, fence);
  FrameCall frameCall(call.queue());
  const VkResult result = call.next(queue, count, batches, fence);
  if (result != VK_SUCCESS) return result;
  for (const Batch& batch : items(batches, count)) {
    const VkFrameBoundaryEXT* boundary = findFrameEnd(batch.pNext);
    if (boundary == nullptr) continue;
    call.device().template state<DeviceFrames>().markedSincePresent = true;
    frameCall.endFrame(boundary);
  }
  return result;
}

}  // namespace

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueSubmit2KHR(Call<PFN_vkQueueSubmit2KHR>& call, VkQueue queue, uint32_t submitCount,
                                  const VkSubmitInfo2KHR* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueBindSparse(Call<PFN_vkQueueBindSparse>& call, VkQueue queue, uint32_t bindInfoCount,
                                  const VkBindSparseInfo* pBindInfo, VkFence fence) {
  return submit(call, queue, bindInfoCount, pBindInfo, fence);
}

VkResult hooks::vkQueuePresentKHR(Call<PFN_vkQueuePresentKHR>& call, VkQueue queue,
                                  const VkPresentInfoKHR* pPresentInfo) {
  FrameCall frameCall(call.queue());
  const VkResult result = call.next(queue, pPresentInfo);
  // A present that the window system refused still ends the program's frame.
  if (pPresentInfo == nullptr || !call.wentDown()) return result;
  const bool marked = call.device().state<DeviceFrames>().markedSincePresent.exchange(false);
  if (const VkFrameBoundaryEXT* boundary = findFrameEnd(pPresentInfo->pNext)) {
    frameCall.endFrame(boundary);
  } else if (!marked && findInChain<VkFrameBoundaryEXT>(pPresentInfo->pNext) == nullptr) {
    frameCall.endFrame(nullptr);
  }
  return result;
}

}  // namespace strata::frames
