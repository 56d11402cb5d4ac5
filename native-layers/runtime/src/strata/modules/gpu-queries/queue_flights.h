#pragma once

#include <memory>

#include "strata/modules/gpu-queries/flight.h"

namespace strata::gpu_queries {

/// The flights of one queue, from their making until they can be used again. The lock of `Flights` guards it, but for
/// `boarding`, which belongs to the thread that submits.
class QueueFlights {
 public:
  explicit QueueFlights(const Queue& queue);

  /// Makes `boarding` an empty flight.
  Flight& board();
  /// Another command buffer of `boarding`, begun.
  VkCommandBuffer beginCommands();
  /// The event of `boarding`, for its commands to set.
  VkEvent takeEvent();
  /// Now and then, a fence to submit after `boarding`. Otherwise null.
  VkFence takeFence();
  /// Puts `boarding` in the air, or away if nothing was submitted or there is nothing to wait for.
  void depart(bool submitted);

  /// Reports the flights whose results are in. True if one belonged to a frame that has ended.
  bool land();
  void destroy();

  const Device& device;
  const VkQueue handle;
  const QueryPools::Family& family;
  ResultMemory memory;
  GpuClock clock;
  std::unique_ptr<Flight> boarding;

 private:
  void reuseFinished();
  void putAway(std::unique_ptr<Flight> flight);

  const uint32_t familyIndex_;
  VkCommandPool commandPool_ = VK_NULL_HANDLE;
  /// In submission order. The first `landed_` have been reported.
  std::deque<std::unique_ptr<Flight>> flying_;
  size_t landed_ = 0;
  size_t sinceFence_ = 0;
  std::vector<std::unique_ptr<Flight>> spare_;
};

/// State of a device. Its lock is never held across a call that can wait, and recording never takes it.
struct Flights {
  std::mutex mutex;
  std::deque<QueueFlights> queues;
};

QueueFlights& flightsOf(Queue& queue);

}  // namespace strata::gpu_queries
