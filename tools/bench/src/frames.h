#pragma once

#include "workloads.h"

namespace strata::bench {

/// Whole frames in a world of so many models, each a buffer, an image, its view and a descriptor set. A frame makes the
/// same calls however many there are: it replaces 10 models, transitions and draws 100, submits, and waits for a fence.
Batch framesAmong(Scene& scene, uint32_t models);

}  // namespace strata::bench
