#pragma once

#include <string>
#include <vector>

namespace strata {

struct WorkerSetup {
  /// Holds the two FIFOs, and takes the worker's output.
  std::string controlDirectory;
  std::string workingDirectory;
  /// As NAME=value.
  std::vector<std::string> environment;
};

/// Turns a process that was just forked into a program that does what a test says.
[[noreturn]] void runWorker(const WorkerSetup& setup);

}  // namespace strata
