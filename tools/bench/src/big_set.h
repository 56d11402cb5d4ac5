#pragma once

#include "workloads.h"

namespace strata::bench {

/// Rewrites one descriptor of a set, then records a command buffer that binds the set and draws. The pipeline
/// statically uses all of them. Each iteration has a recording of its own, since an update makes the last one invalid.
Batch drawsWithSetOf(Scene& scene, uint32_t descriptors);

}  // namespace strata::bench
