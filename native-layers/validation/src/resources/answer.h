#pragma once

namespace strata::rules {

/// Gives a rule a struct, which lasts until this thread's next answer of the same type.
template <typename T>
const T* answer(const T& value) {
  static thread_local T kept;
  return &(kept = value);
}

}  // namespace strata::rules
