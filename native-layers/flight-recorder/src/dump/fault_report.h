#pragma once

#include "dump/storage.h"
#include "track/recorder.h"

namespace strata::recorder {

/// Asks the driver of a lost device. Any binary dump of the vendor's is saved as `binaryName`.
std::optional<records::CrashFault> describeFault(Storage& storage, const Recorder& recorder,
                                                 const std::string& binaryName);

}  // namespace strata::recorder
