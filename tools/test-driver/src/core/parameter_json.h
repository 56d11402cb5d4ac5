#pragma once

#include <span>
#include <string>

#include "core/command_table.h"

namespace strata::driver {

enum class Parameters {
  kInputs,
  kOutputs,
  /// A call that failed has set its handles, and nothing else.
  kOutputsOfFailure,
};

/// Some parameters of a call, deep and by name, as the members of a JSON object.
std::string parameterJson(const CommandRow& command, Arguments arguments, Parameters which);

}  // namespace strata::driver
