#pragma once

#include <atomic>
#include <deque>
#include <mutex>

#include "strata/objects/device.h"

namespace strata::recorder {

/// The layer's own command buffers and fences on one queue. A mark cannot tell that the buffer which wrote it has left
/// the pending state, so buffers are reused only after a fence. All but `poll` and `completed` need the queue's lock.
class Courier {
 public:
  Courier(Device& device, VkQueue queue, uint32_t family) : device_(device), queue_(queue), family_(family) {}

  /// A buffer that is recording, for use up to the stretch `serial`. Null on failure.
  VkCommandBuffer begin(uint64_t serial);
  /// Whether enough buffers have gone out to make a fence worth its cost.
  bool wantsFence() const { return unfenced_ >= kBuffersPerFence; }

  /// Null on failure.
  VkFence takeFence();
  /// Takes the fence back, after a submission with this result that ended with the stretch `serial`.
  void noteFence(VkFence fence, uint64_t serial, VkResult result);
  /// Submits the fence by itself.
  VkResult sendFence(VkFence fence, uint64_t serial);

  /// Looks at the fences up to the stretch `serial`, unless another thread is doing so.
  void poll(uint64_t serial);
  /// The last stretch that a fence has vouched for.
  uint64_t completed() const { return completed_; }

  /// Waits a short while for the queue, and destroys everything. Returns false, destroying nothing, if it is stuck.
  bool destroy();

 private:
  static constexpr uint32_t kBuffersPerFence = 32;

  template <typename Handle>
  struct Sent {
    Handle handle;
    uint64_t serial;
  };

  VkCommandBuffer allocate();

  Device& device_;
  VkQueue queue_;
  uint32_t family_;
  VkCommandPool pool_ = VK_NULL_HANDLE;
  std::deque<Sent<VkCommandBuffer>> buffers_;
  uint32_t unfenced_ = 0;

  std::mutex fenceMutex_;
  std::deque<Sent<VkFence>> fences_;
  std::vector<VkFence> idleFences_;
  std::atomic<uint64_t> completed_ = 0;
};

}  // namespace strata::recorder
