#pragma once

#include <cstdint>

namespace strata {

/// SIGALRM ends the process after this long. Zero turns it off.
void setWatchdog(uint64_t milliseconds);

/// Makes a fatal signal, the watchdog's too, leave a stack trace in this file.
void traceFatalSignalsTo(int file);

/// Loads the unwinder, which a signal handler cannot do safely.
void prepareStackTraces();

}  // namespace strata
