#pragma once

#include "track/ledger.h"

namespace strata::recorder {

/// Divides the command buffers of one batch into the stretches of its submission.
/// Returns, for each stretch, the place in the batch at which it starts.
std::vector<size_t> divideIntoStretches(QueueLog& queue, std::span<const VkCommandBuffer> buffers, Device& device,
                                        Submission& submission, labels::LabelStack& openLabels);

/// The layer's own buffers for a submission: one before each stretch, and one after the last. Empty on failure.
std::vector<VkCommandBuffer> recordEscorts(const Breadcrumbs& breadcrumbs, QueueLog& queue,
                                           const Submission& submission);

}  // namespace strata::recorder
