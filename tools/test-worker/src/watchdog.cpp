#include "watchdog.h"

#include <execinfo.h>
#include <sys/time.h>

#include <array>
#include <csignal>

#include "sanitizers.h"

namespace strata {
namespace {

constexpr int kMaxFrames = 32;
int traceFile = -1;

void traceAndDie(int signal) {
  std::array<void*, kMaxFrames> frames{};
  backtrace_symbols_fd(frames.data(), backtrace(frames.data(), kMaxFrames), traceFile);
  std::raise(signal);
}

}  // namespace

void setWatchdog(uint64_t milliseconds) {
  itimerval timer{};
  timer.it_value.tv_sec = static_cast<time_t>(milliseconds / 1000);
  timer.it_value.tv_usec = static_cast<suseconds_t>(milliseconds % 1000 * 1000);
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void traceFatalSignalsTo(int file) {
  // The sanitizers write better traces, and ThreadSanitizer would hold a handled signal back from a stuck thread.
  if (isSanitized()) return;
  traceFile = file;
  struct sigaction action {};
  action.sa_handler = traceAndDie;
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_NODEFER);
  for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGALRM}) sigaction(signal, &action, nullptr);
}

void prepareStackTraces() {
  void* frame = nullptr;
  backtrace(&frame, 1);
}

}  // namespace strata
