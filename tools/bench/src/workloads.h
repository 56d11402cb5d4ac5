#pragma once

#include <span>

#include "scene.h"

namespace strata::bench {

/// One thread's timed work. It leaves things as it found them, so that it can run again.
using Batch = std::function<void(uint32_t iterations)>;

struct Workload {
  const char* name;
  uint32_t threads;
  /// In one batch, on each thread.
  uint32_t iterations;
  /// Untimed, and called once for each thread.
  Batch (*prepare)(Scene& scene);
  bool runsByDefault = true;
};

std::span<const Workload> workloads();

}  // namespace strata::bench
