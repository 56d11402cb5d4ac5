#pragma once

namespace strata::queues {

/// The IDs under which one command states the rules of synchronization that all of them share. Null where it has none.
struct SyncIds {
  /// Patterns for the index of the batch and that of the semaphore.
  const char* waitPath;
  const char* signalPath;
  const char* fenceSignaled;
  const char* fencePending;
  const char* signaledTwice;
  const char* otherWaiter;
  const char* noSignal;
  const char* blockedSignal;
  const char* noValues;
  const char* waitValueCount;
  const char* signalValueCount;
  const char* signalValue;
  const char* waitDifference;
  const char* signalDifference;
  const char* signalBelowWait;
};

inline constexpr SyncIds kSubmitSync{
    .waitPath = "pSubmits[{}].pWaitSemaphores[{}]",
    .signalPath = "pSubmits[{}].pSignalSemaphores[{}]",
    .fenceSignaled = "VUID-vkQueueSubmit-fence-00063",
    .fencePending = "VUID-vkQueueSubmit-fence-00064",
    .signaledTwice = "VUID-vkQueueSubmit-pSignalSemaphores-00067",
    .otherWaiter = "VUID-vkQueueSubmit-pWaitSemaphores-00068",
    .noSignal = "VUID-vkQueueSubmit-pWaitSemaphores-00069",
    .blockedSignal = "VUID-vkQueueSubmit-pWaitSemaphores-03238",
    .noValues = "VUID-VkSubmitInfo-pWaitSemaphores-03239",
    .waitValueCount = "VUID-VkSubmitInfo-pNext-03240",
    .signalValueCount = "VUID-VkSubmitInfo-pNext-03241",
    .signalValue = "VUID-VkSubmitInfo-pSignalSemaphores-03242",
    .waitDifference = "VUID-VkSubmitInfo-pWaitSemaphores-03243",
    .signalDifference = "VUID-VkSubmitInfo-pSignalSemaphores-03244",
};

inline constexpr SyncIds kSubmit2Sync{
    .waitPath = "pSubmits[{}].pWaitSemaphoreInfos[{}].semaphore",
    .signalPath = "pSubmits[{}].pSignalSemaphoreInfos[{}].semaphore",
    .fenceSignaled = "VUID-vkQueueSubmit2-fence-04894",
    .fencePending = "VUID-vkQueueSubmit2-fence-04895",
    .signaledTwice = "VUID-vkQueueSubmit2-semaphore-03868",
    .otherWaiter = "VUID-vkQueueSubmit2-semaphore-03871",
    .noSignal = "VUID-vkQueueSubmit2-semaphore-03872",
    .blockedSignal = "VUID-vkQueueSubmit2-semaphore-03873",
    .signalValue = "VUID-VkSubmitInfo2-semaphore-03882",
    .waitDifference = "VUID-VkSubmitInfo2-semaphore-03884",
    .signalDifference = "VUID-VkSubmitInfo2-semaphore-03883",
    .signalBelowWait = "VUID-VkSubmitInfo2-semaphore-03881",
};

inline constexpr SyncIds kSparseSync{
    .waitPath = "pBindInfo[{}].pWaitSemaphores[{}]",
    .signalPath = "pBindInfo[{}].pSignalSemaphores[{}]",
    .fenceSignaled = "VUID-vkQueueBindSparse-fence-01113",
    .fencePending = "VUID-vkQueueBindSparse-fence-01114",
    .signaledTwice = "VUID-vkQueueBindSparse-pSignalSemaphores-01115",
    .otherWaiter = "VUID-vkQueueBindSparse-pWaitSemaphores-01116",
    .noSignal = "VUID-vkQueueBindSparse-pWaitSemaphores-01117",
    .blockedSignal = "VUID-vkQueueBindSparse-pWaitSemaphores-03245",
    .noValues = "VUID-VkBindSparseInfo-pWaitSemaphores-03246",
    .waitValueCount = "VUID-VkBindSparseInfo-pNext-03247",
    .signalValueCount = "VUID-VkBindSparseInfo-pNext-03248",
    .signalValue = "VUID-VkBindSparseInfo-pSignalSemaphores-03249",
    .waitDifference = "VUID-VkBindSparseInfo-pWaitSemaphores-03250",
    .signalDifference = "VUID-VkBindSparseInfo-pSignalSemaphores-03251",
};

inline constexpr SyncIds kPresentSync{
    .waitPath = "pPresentInfo->pWaitSemaphores[{1}]",
    .fenceSignaled = "VUID-VkSwapchainPresentFenceInfoEXT-pFences-07758",
    .fencePending = "VUID-VkSwapchainPresentFenceInfoEXT-pFences-07759",
    .otherWaiter = "VUID-vkQueuePresentKHR-pWaitSemaphores-01294",
    .noSignal = "VUID-vkQueuePresentKHR-pWaitSemaphores-01295",
    .blockedSignal = "VUID-vkQueuePresentKHR-pWaitSemaphores-03268",
};

/// The same for the command buffers of vkQueueSubmit and vkQueueSubmit2.
struct BufferIds {
  const char* secondaryLevel;
  const char* notExecutable;
  const char* pending;
  const char* secondaryNotExecutable;
  const char* secondaryPending;
  const char* family;
  const char* needsProtected;
  const char* needsUnprotected;
  const char* unprotectedQueue;
  const char* eventOnOtherQueue;
  const char* notSuspended;
  const char* notResumed;
  const char* actionWhileSuspended;
  const char* passWhileSuspended;
};

inline constexpr BufferIds kSubmitBuffers{
    .secondaryLevel = "VUID-VkSubmitInfo-pCommandBuffers-00075",
    .notExecutable = "VUID-vkQueueSubmit-pCommandBuffers-00070",
    .pending = "VUID-vkQueueSubmit-pCommandBuffers-00071",
    .secondaryNotExecutable = "VUID-vkQueueSubmit-pCommandBuffers-00072",
    .secondaryPending = "VUID-vkQueueSubmit-pCommandBuffers-00073",
    .family = "VUID-vkQueueSubmit-pCommandBuffers-00074",
    .needsProtected = "VUID-VkSubmitInfo-pNext-04148",
    .needsUnprotected = "VUID-VkSubmitInfo-pNext-04120",
    .unprotectedQueue = "VUID-vkQueueSubmit-queue-06448",
    .eventOnOtherQueue = "VUID-vkQueueSubmit-pCommandBuffers-00065",
    .notSuspended = "VUID-VkSubmitInfo-pCommandBuffers-06193",
    .notResumed = "VUID-VkSubmitInfo-pCommandBuffers-06014",
    .actionWhileSuspended = "VUID-VkSubmitInfo-pCommandBuffers-06015",
    .passWhileSuspended = "VUID-VkSubmitInfo-pCommandBuffers-06016",
};

inline constexpr BufferIds kSubmit2Buffers{
    .secondaryLevel = "VUID-VkCommandBufferSubmitInfo-commandBuffer-03890",
    .notExecutable = "VUID-vkQueueSubmit2-commandBuffer-03874",
    .pending = "VUID-vkQueueSubmit2-commandBuffer-03875",
    .secondaryNotExecutable = "VUID-vkQueueSubmit2-commandBuffer-03876",
    .secondaryPending = "VUID-vkQueueSubmit2-commandBuffer-03877",
    .family = "VUID-vkQueueSubmit2-commandBuffer-03878",
    .needsProtected = "VUID-VkSubmitInfo2-flags-03886",
    .needsUnprotected = "VUID-VkSubmitInfo2-flags-03887",
    .unprotectedQueue = "VUID-vkQueueSubmit2-queue-06447",
    .eventOnOtherQueue = "VUID-vkQueueSubmit2-commandBuffer-03867",
    .notSuspended = "VUID-VkSubmitInfo2KHR-commandBuffer-06192",
    .notResumed = "VUID-VkSubmitInfo2KHR-commandBuffer-06010",
    .actionWhileSuspended = "VUID-VkSubmitInfo2KHR-commandBuffer-06011",
    .passWhileSuspended = "VUID-VkSubmitInfo2KHR-commandBuffer-06012",
};

}  // namespace strata::queues
