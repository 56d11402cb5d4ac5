#include "modules/gpu_queries.h"

#include "strata/layer_description.h"
#include "strata/modules/frames/frame_boundary.h"
#include "strata/modules/frames/own_calls.h"
#include "strata/modules/gpu-queries/boarding.h"

namespace strata::gpu_queries {
namespace {

/// With the lock held. True if the results belong to a frame that has ended.
bool landAll(Flights& flights) {
  bool ofEndedFrame = false;
  for (QueueFlights& queue : flights.queues) ofEndedFrame |= queue.land();
  return ofEndedFrame;
}

template <typename Batch>
bool isMeasured(Queue& queue, std::span<const Batch> batches, uint64_t frame) {
  for (const Batch& batch : batches) {
    bool measured = capture::isOn();
    events::onChoosingFrame(queue, frame, measured);
    if (measured) return true;
    if (frames::findFrameEnd(batch.pNext) != nullptr) ++frame;
  }
  return false;
}

template <typename Function, typename Batch>
VkResult submit(Call<Function>& call, VkQueue queue, uint32_t count, const Batch* batches, VkFence fence) {
  if (items(batches, count).empty()) return call.next(queue, count, batches, fence);
  auto& flights = call.device().template state<Flights>();
  QueueFlights& own = flightsOf(call.queue());
  const uint64_t frame = capture::frame();
  const bool measured = isMeasured(call.queue(), items(batches, count), frame);
  alignas(std::max_align_t) std::byte room[1024];
  Scratch scratch(room, sizeof(room));

  std::unique_lock lock(flights.mutex);
  // Results that the host fetches must be taken before their queries are used again.
  landAll(flights);
  Flight& flight = own.board();
  flight.measured = measured;
  flight.frame = frame;
  try {
    const frames::OwnCalls ownCalls;
    batches = Boarding(own, flight, scratch).amend(items(batches, count));
  } catch (...) {
    own.depart(false);
    throw;
  }
  VkFence ownFence = own.takeFence();
  lock.unlock();

  const VkResult result = call.next(queue, count, batches, fence);
  if (result == VK_SUCCESS && ownFence != VK_NULL_HANDLE) {
    flight.fenced = call.device().next.vkQueueSubmit(queue, 0, nullptr, ownFence) == VK_SUCCESS;
  }
  lock.lock();
  own.depart(result == VK_SUCCESS);
  return result;
}

}  // namespace

records::Workload measure(Queue& queue, const command_stream::SubmittedWorkload& workload) {
  records::Workload record{.layer = kLayer.name,
                           .frame = workload.frame,
                           .type = workload.type,
                           .labels = workload.labels,
                           .draws = workload.draws,
                           .command = infoOf(workload.command).name,
                           .queue = handleValue(queue.handle),
                           .submitNs = workload.submitNs,
                           .sequence = workload.sequence};
  Flight* flight = flightsOf(queue).boarding.get();
  if (flight == nullptr || !flight->measured) return record;
  flight->submitNs = workload.submitNs;
  for (const command_stream::WorkloadPart& part : workload.parts) {
    if (part.ordinal + 1 >= flight->firstBlocks.size()) continue;
    for (Probe probe : part.buffer->state<Probes>().of(part.index)) {
      probe.run += flight->firstBlocks[part.ordinal];
      // A program that records a buffer while it submits it must not make the layer read out of bounds.
      if (probe.count > 0 && probe.run >= flight->blocks.size()) continue;
      flight->readings.push_back({workload.sequence, probe});
      record.awaitsMeasurement = true;
    }
  }
  return record;
}

records::GpuClock clockOf(Queue& queue) {
  const QueueFlights& flights = flightsOf(queue);
  if (flights.family.timestamps == nullptr) return records::GpuClock::none;
  return flights.clock.isCalibrated() ? records::GpuClock::calibrated : records::GpuClock::estimated;
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  const VkResult result = call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
  if (result != VK_SUCCESS) return result;
  const auto* group = findInChain<VkDeviceGroupDeviceCreateInfo>(pCreateInfo->pNext);
  call.device().state<QueryPools>().spansSeveralGpus = group != nullptr && group->physicalDeviceCount > 1;
  return result;
}

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* pAllocator) {
  {
    // No other thread may use the device now. The loader holds its own lock, which a submission takes inside ours.
    const frames::OwnCalls own;
    for (QueueFlights& queue : call.device().state<Flights>().queues) queue.destroy();
  }
  call.device().state<QueryPools>().destroy();
  capture::flush();
  call.next(device, pAllocator);
}

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  call.commandBuffer().state<Probes>().clear();
  return call.next(commandBuffer, pBeginInfo);
}

void hooks::onSecondaryExecuted(CommandBuffer& buffer, CommandBuffer& secondary) {
  if (&secondary.device == &buffer.device) buffer.state<Probes>().append(secondary.state<Probes>());
}

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueSubmit2KHR(Call<PFN_vkQueueSubmit2KHR>& call, VkQueue queue, uint32_t submitCount,
                                  const VkSubmitInfo2KHR* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

void hooks::onProgressSeen(AnyCall& call) {
  const VkResult result = call.next();
  if (result == VK_NOT_READY || result == VK_TIMEOUT) return;
  auto& flights = call.device().state<Flights>();
  // Whoever holds it lands them too. A layer above may be waiting under the loader's lock, which a submission takes.
  const std::unique_lock lock(flights.mutex, std::try_to_lock);
  if (!lock) return;
  // The end of their frame has flushed already, and a crash is not to cost a finished frame its times.
  if (landAll(flights) && call.command() != Command::vkQueuePresentKHR) capture::flush();
}

}  // namespace strata::gpu_queries
