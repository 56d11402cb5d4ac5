#pragma once

#include <algorithm>

#include "hooks.h"

namespace strata {

using Action = Settings::ActionsChoice;

inline bool isAsked(Instance& instance, Action action) {
  const auto& actions = settings(instance).actions;
  return std::find(actions.begin(), actions.end(), action) != actions.end();
}

}  // namespace strata
