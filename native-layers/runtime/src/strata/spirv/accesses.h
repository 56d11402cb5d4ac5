// Follows pointers and images from global variables to the instructions that use them, through calls.
#pragma once

#include <map>

#include "strata/spirv/constants.h"
#include "strata/spirv/reflection.h"

namespace strata::spirv {

/// A global variable, and the first two indices into it.
struct Path {
  /// The whole of what the path has reached so far.
  static constexpr uint32_t kWhole = kAnyElement - 1;

  auto operator<=>(const Path&) const = default;

  Id variable = 0;
  uint32_t first = kWhole;
  uint32_t second = kWhole;
};

struct Access {
  Uses uses = 0;
  /// This and the next leave out code that constant conditions cut off.
  Uses liveUses = 0;
  uint8_t writtenComponents = 0;
};

struct Accesses {
  /// Calls `visit(path, access)` for each way in which the variable is used.
  template <typename Visit>
  void forEach(Id variable, Visit visit) const {
    for (auto at = paths.lower_bound({variable, 0, 0}); at != paths.end() && at->first.variable == variable; ++at) {
      visit(at->first, at->second);
    }
  }

  /// Those that any instruction names, ascending. A variable can be named and never accessed.
  std::vector<Id> variables;
  std::map<Path, Access> paths;
  /// By image and sampler. Only those of live code.
  std::map<std::pair<Path, Path>, Uses> samplings;
  bool isComplete = true;
};

Accesses findAccesses(const Module& module, const Constants& constants, Id function);

}  // namespace strata::spirv
