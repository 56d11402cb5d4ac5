#include "platform/exit.h"

#include <cstdlib>
#include <vector>

namespace strata::platform {

void onExit(void (*handler)()) { std::atexit(handler); }

bool areOtherThreadsGone() { return false; }

void onThreadEnd(void (*handler)()) {
  struct Handlers {
    ~Handlers() {
      for (const auto each : all) each();
    }
    std::vector<void (*)()> all;
  };
  thread_local Handlers handlers;
  handlers.all.push_back(handler);
}

}  // namespace strata::platform
