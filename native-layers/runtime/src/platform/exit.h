#pragma once

namespace strata::platform {

/// Runs the handler when the program exits, the last one given first.
void onExit(void (*handler)());

/// Windows may kill the other threads before it runs the handlers. The locks that they held then stay locked.
bool areOtherThreadsGone();

/// Runs the handler when the calling thread ends. Use it in place of a `thread_local` with a destructor, which MinGW
/// runs after it has freed the thread's variables.
void onThreadEnd(void (*handler)());

}  // namespace strata::platform
