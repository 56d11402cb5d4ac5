#include "platform/post_mortem.h"

#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <ctime>

namespace strata::platform {

std::string systemName() {
  utsname names{};
  uname(&names);
  return std::string(names.sysname) + " " + names.release + " " + names.machine;
}

std::string timeStamp() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%Y%m%d-%H%M%S", &local)};
}

std::error_code makeNewDirectory(const std::string& path) {
  return mkdir(path.c_str(), 0777) == 0 ? std::error_code() : std::error_code(errno, std::generic_category());
}

void syncToStorage(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

void becomeWatcherThread(const char* name) {
  sigset_t blocked;
  sigfillset(&blocked);
  // A fault of this thread's own should still reach the program's crash handler.
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&blocked, fault);
  pthread_sigmask(SIG_SETMASK, &blocked, nullptr);
  pthread_setname_np(pthread_self(), name);
}

__attribute__((no_sanitize("thread"))) uint32_t readDeviceWord(const volatile uint32_t* word) {
  const uint32_t value = *word;
#ifdef __aarch64__
  // Later reads could otherwise overtake this one, and show a state that the device was never in.
  asm volatile("dmb oshld" ::: "memory");
#endif
  return value;
}

}  // namespace strata::platform
