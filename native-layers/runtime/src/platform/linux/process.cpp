#include "platform/process.h"

#include <pthread.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <exception>
#include <string_view>

#include "platform/file.h"

namespace strata::platform {
namespace {

uint64_t readClockNs(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<uint64_t>(time.tv_sec) * 1'000'000'000 + static_cast<uint64_t>(time.tv_nsec);
}

}  // namespace

uint32_t processId() { return static_cast<uint32_t>(getpid()); }

std::string programName() { return program_invocation_short_name; }

// The test that secure_getenv makes, which covers groups and capabilities too.
bool isPrivileged() { return getauxval(AT_SECURE) != 0; }

std::vector<std::pair<std::string, std::string>> environment() {
  std::vector<std::pair<std::string, std::string>> variables;
  if (isPrivileged()) return variables;
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const size_t equals = text.find('=');
    if (equals != std::string_view::npos) variables.emplace_back(text.substr(0, equals), text.substr(equals + 1));
  }
  return variables;
}

std::string environmentVariable(const char* name) {
  // Settings name files to write, so a set-user-ID program must not take them from its caller.
  const char* value = secure_getenv(name);
  return value != nullptr ? value : "";
}

uint64_t monotonicNs() { return readClockNs(CLOCK_MONOTONIC); }

uint64_t unixMs() { return readClockNs(CLOCK_REALTIME) / 1'000'000; }

void writeToStderr(const std::string& text) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
}

void writeToStdout(const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stdout);
  std::fflush(stdout);
}

uint64_t threadId() { return static_cast<uint64_t>(gettid()); }

std::string threadName(uint64_t id) {
  constexpr size_t kLongestName = 64;
  std::string name;
  if (readFile("/proc/self/task/" + std::to_string(id) + "/comm", kLongestName, name)) return {};
  return name.substr(0, name.find('\n'));
}

void breakIntoDebugger() { std::raise(SIGTRAP); }

void onFork(void (*before)(), void (*inParent)(), void (*inChild)()) { pthread_atfork(before, inParent, inChild); }

void rethrowIfThreadIsCancelled() {
  // Cancellation unwinds with a foreign exception, which has no C++ type.
  if (std::current_exception() == nullptr) throw;
}

}  // namespace strata::platform
