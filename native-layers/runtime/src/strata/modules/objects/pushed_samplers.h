#pragma once

#include <cstdint>
#include <span>

namespace strata::objects {

/// A note of a pipeline layout with a set for push descriptors, whose own layout may be destroyed before a push.
struct PushedSamplers {
  uint32_t set = 0;
  bool takesEverySampler = false;
  /// Otherwise, the bindings that have no immutable samplers. They lie in the pipeline layout's arena.
  std::span<const uint32_t> bindings;
};

}  // namespace strata::objects
