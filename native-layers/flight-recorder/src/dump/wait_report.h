#pragma once

#include "dump/work_report.h"

namespace strata::recorder {

/// Fills in `semaphores`, `waits` and `threads`. It needs the ledger's lock.
void describeWaits(Storage& storage, Recorder& recorder, std::span<const EventWait> eventWaits, records::Crash& crash);

}  // namespace strata::recorder
