#pragma once

#include "dump/storage.h"

namespace strata::recorder {

/// Cuts a report down to what a capture's record may hold. Suspects come first, then the commands round them.
records::Crash abridge(Storage& storage, records::Crash crash);

}  // namespace strata::recorder
