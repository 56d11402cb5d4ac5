#include "platform/exit.h"

#include <atomic>
#include <cstdlib>

#include "platform/windows/system.h"

namespace strata::platform {
namespace {

struct Handler {
  void (*run)();
  Handler* earlier;
};

// Takes no lock, which a killed thread could be holding. Nodes are never freed.
std::atomic<Handler*> exitHandlers = nullptr;

// Found in advance: looking takes the system's loader lock, which deadlocks with other threads that are ending.
const auto kIsShuttingDown = findFunction<BOOLEAN WINAPI()>(L"ntdll.dll", "RtlDllShutdownInProgress");

int runLatestExitHandler() {
  Handler* latest = exitHandlers;
  while (latest != nullptr && !exitHandlers.compare_exchange_weak(latest, latest->earlier)) {
  }
  if (latest != nullptr) latest->run();
  return 0;
}

void WINAPI runThreadHandlers(void* latest) {
  // At the exit of the process, the handlers could wait for a killed thread.
  if (areOtherThreadsGone()) return;
  for (auto* handler = static_cast<Handler*>(latest); handler != nullptr;) {
    const Handler taken = *handler;
    delete handler;
    taken.run();
    handler = taken.earlier;
  }
}

}  // namespace

// A DLL's own `atexit` runs after the other threads are killed. The lists of the shared C runtimes run before, so we
// join those too, and whichever comes first has the handler.
void onExit(void (*handler)()) {
  auto* added = new Handler{handler, exitHandlers};
  while (!exitHandlers.compare_exchange_weak(added->earlier, added)) {
  }
  constexpr void (*kRun)() = [] { runLatestExitHandler(); };
  std::atexit(kRun);
  if (const auto join = findFunction<int(void (*)())>(L"ucrtbase.dll", "_crt_atexit")) join(kRun);
  if (const auto join = findFunction<void*(int (*)())>(L"msvcrt.dll", "_onexit")) join(runLatestExitHandler);
}

bool areOtherThreadsGone() { return kIsShuttingDown != nullptr && kIsShuttingDown(); }

// These callbacks run before the system tells libraries of the thread's end, which is when MinGW frees its variables.
void onThreadEnd(void (*handler)()) {
  static const DWORD slot = FlsAlloc(runThreadHandlers);
  if (slot != FLS_OUT_OF_INDEXES) FlsSetValue(slot, new Handler{handler, static_cast<Handler*>(FlsGetValue(slot))});
}

}  // namespace strata::platform
