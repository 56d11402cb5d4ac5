#pragma once

#include <functional>

#include "advice.h"
#include "steps.h"

namespace strata::practice {

/// Advice that is found under a lock, and given once that is released.
struct Finding {
  const rules::Advice* advice;
  uint64_t cost;
  VkObjectType type;
  uint64_t handle;
  const char* role;
  std::function<std::string()> text;
  bool isQuiet = false;
  /// Null if it is about the call itself.
  const Step* step = nullptr;
};

using Findings = std::vector<Finding>;

}  // namespace strata::practice
