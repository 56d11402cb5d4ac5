#pragma once

#include <string>

#include "capture/crash.h"

namespace strata::recorder {

/// One sentence, from the rest of the record. The program's texts in it are quoted, and cannot drive a terminal.
std::string verdictOn(const records::Crash& crash, int64_t watchdogTimeoutMs);

}  // namespace strata::recorder
