// How a module checks and applies what it has recorded for a command buffer, when that is submitted.
//
// List "onCommandBufferSubmitted", and if need be "onSubmissionRefused", among the module's hooks. A module that keeps
// such a record also copies its secondaries' in a hook on vkCmdExecuteCommands; see `forEachSecondary`.
#pragma once

#include <span>

#include "lifecycle/site.h"
#include "report/finding.h"

namespace strata::lifecycle {

/// One primary command buffer in a call of vkQueueSubmit or vkQueueSubmit2. No lock is held, and other queues may be
/// submitting at the same time.
struct Submitted {
  CallContext& call;
  CommandBuffer& buffer;
  /// One of these is null.
  const VkSubmitInfo* batches;
  const VkSubmitInfo2* batches2;
  uint32_t batch;
  uint32_t index;

  bool isSubmit2() const { return batches2 != nullptr; }
  /// Such as "pSubmits[0].pCommandBuffers[1]".
  std::string path() const;

  /// Reports an error in a recorded command. The message gets that command's name, the labels that are open at it, the
  /// command buffer, and after the text of `describe(messages::Message&)` where it was submitted.
  template <typename Describe>
  void error(std::string_view id, Site site, Describe describe) const {
    report::error(call, id, [&](messages::Message& message) {
      describe(message);
      attribute(message, site);
    });
  }

  void attribute(messages::Message& message, Site site) const;
};

}  // namespace strata::lifecycle
