#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace strata::platform {

uint32_t processId();
std::string programName();

/// Whether the program has rights that whoever started it lacks, and so must take no orders from them.
bool isPrivileged();

/// Every environment variable, as name and value.
std::vector<std::pair<std::string, std::string>> environment();
/// Empty when the variable is unset.
std::string environmentVariable(const char* name);

/// A clock that never steps back.
uint64_t monotonicNs();
uint64_t unixMs();

void writeToStderr(const std::string& text);
/// Through the C library's buffer, so that it keeps its place among the program's own output.
void writeToStdout(const std::string& text);

/// The calling thread's ID, as debuggers show it.
uint64_t threadId();
/// Empty if the thread has gone.
std::string threadName(uint64_t id);

/// With no debugger attached, this ends the program.
void breakIntoDebugger();

/// Where the system has no fork, the handlers never run.
void onFork(void (*before)(), void (*inParent)(), void (*inChild)());

/// Inside a catch block: rethrows if what was caught is the system unwinding a cancelled thread.
void rethrowIfThreadIsCancelled();

}  // namespace strata::platform
