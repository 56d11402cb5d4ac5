#pragma once

#include <optional>

#include "outputs.h"
#include "vk/arena.h"

#ifdef VK_KHR_deferred_host_operations
namespace strata::wrapping {

/// A deferred command reads its parameters and writes its outputs until it is complete, long after its hook returned.
class DeferredOperation : public Attachment {
 public:
  /// Null for anything but a live operation.
  static DeferredOperation* find(VkDeferredOperationKHR handle);
  /// Where the copies for a command go. Null without an operation.
  static Arena* arenaOf(VkDeferredOperationKHR handle);

  /// After a command that may be deferred: wraps its outputs now or on completion, and returns its result.
  static VkResult finish(VkDeferredOperationKHR handle, VkResult result, const Outputs* outputs);

  /// Does what `finish` put off, if the driver has completed the command.
  void settle(const Device& device, VkDeferredOperationKHR handle);

 private:
  /// Several threads join one operation, and none may return before the outputs are wrapped.
  std::mutex mutex_;
  bool isPending_ = false;
  std::optional<Outputs> outputs_;
  Arena arena_;
};

}  // namespace strata::wrapping
#endif
