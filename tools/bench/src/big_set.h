#pragma once

#include "workloads.h"

namespace strata::bench {

/// Rewrites one descriptor of a set, then records a command buffer that binds the set and draws. The pipeline
/// statically uses all of them. Each iteration has a recording of its own, since an update makes the last one invalid.
/// With `streams`, the descriptor gets a new buffer, and its former one is destroyed.
Batch drawsWithSetOf(Scene& scene, uint32_t descriptors, bool streams = false);

}  // namespace strata::bench
