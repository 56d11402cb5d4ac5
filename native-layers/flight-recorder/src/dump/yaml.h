#pragma once

#include <string>

#include "capture/crash.h"

namespace strata::recorder {

/// The record as a YAML document with the same fields. Below the top level, empty ones are left out.
std::string toYaml(const records::Crash& crash);

}  // namespace strata::recorder
