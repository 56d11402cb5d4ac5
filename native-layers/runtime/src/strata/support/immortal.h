#pragma once

namespace strata {

/// A global that is never destroyed, so that Vulkan calls from exit handlers still find it.
template <typename T>
class Immortal {
 public:
  constexpr Immortal() : value_() {}
  Immortal(const Immortal&) = delete;
  Immortal& operator=(const Immortal&) = delete;
  ~Immortal() {}  // NOLINT(modernize-use-equals-default): a defaulted one would be deleted

  T& operator*() { return value_; }
  T* operator->() { return &value_; }

 private:
  union {
    T value_;
  };
};

}  // namespace strata
