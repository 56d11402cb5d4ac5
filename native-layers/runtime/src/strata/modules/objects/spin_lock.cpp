#include "strata/modules/objects/spin_lock.h"

#include <chrono>
#include <thread>

namespace strata::objects {

void SpinLock::lockContended() {
  constexpr unsigned kSpins = 200;
  constexpr unsigned kYields = 20;
  for (unsigned tries = 0; held_.load(std::memory_order_relaxed) || held_.exchange(true, std::memory_order_acquire);
       ++tries) {
    if (tries >= kSpins + kYields) {
      // Yielding would never let a holder of lower priority run.
      std::this_thread::sleep_for(std::chrono::microseconds(50));
    } else if (tries >= kSpins) {
      std::this_thread::yield();
    }
  }
}

}  // namespace strata::objects
