#include "script_thread.h"

#include <unistd.h>

namespace strata {
namespace {

std::atomic<uint64_t> threadsMade = 0;

}  // namespace

ScriptThread::ScriptThread(Request& request, uint64_t threadsAtStart)
    : script_(request), thread_([this, threadsAtStart] { run(threadsAtStart); }) {}

void ScriptThread::run(uint64_t threadsAtStart) {
  threadsMade.fetch_add(1, std::memory_order_relaxed);
  while (threadsMade.load(std::memory_order_relaxed) < threadsAtStart) std::this_thread::yield();
  id_.store(static_cast<uint64_t>(gettid()), std::memory_order_relaxed);
  script_.run();
  finished_.store(true, std::memory_order_relaxed);
}

void ScriptThread::join(Reply& reply) {
  thread_.join();
  script_.report(reply);
}

}  // namespace strata
