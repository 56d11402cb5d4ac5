#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace strata::platform {

uint32_t processId();
std::string programName();

/// Every environment variable, as name and value.
std::vector<std::pair<std::string, std::string>> environment();
/// Empty when the variable is unset.
std::string environmentVariable(const char* name);

/// A clock that never steps back.
uint64_t monotonicNs();
uint64_t unixMs();

void writeToStderr(const std::string& text);

/// Where the system has no fork, the handlers never run.
void onFork(void (*before)(), void (*inParent)(), void (*inChild)());

/// Inside a catch block: rethrows if what was caught is the system unwinding a cancelled thread.
void rethrowIfThreadIsCancelled();

}  // namespace strata::platform
