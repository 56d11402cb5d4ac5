#pragma once

#include <atomic>

namespace strata::objects {

/// For sections of a few instructions. It costs one atomic operation where a mutex costs two.
class SpinLock {
 public:
  void lock() {
    if (held_.exchange(true, std::memory_order_acquire)) [[unlikely]] {
      lockContended();
    }
  }

  void unlock() { held_.store(false, std::memory_order_release); }

 private:
  void lockContended();

  std::atomic<bool> held_ = false;
};

}  // namespace strata::objects
