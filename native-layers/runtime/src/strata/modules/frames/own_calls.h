#pragma once

#include "strata/capture/process_services.h"

namespace strata::frames {

/// Whether a layer of ours above this one is making the present call for itself. A program cannot make one while its
/// thread is inside a present, or inside `OwnCalls`. Not for hooks on submissions and presents.
inline bool isOuterLayersCall() {
  const bool outermost = processServices().enterFrameCall();
  processServices().leaveFrameCall();
  return !outermost;
}

/// While it lives, our layers below take this thread's calls for a layer's own.
class OwnCalls {
 public:
  OwnCalls() { processServices().enterFrameCall(); }
  OwnCalls(const OwnCalls&) = delete;
  OwnCalls& operator=(const OwnCalls&) = delete;
  ~OwnCalls() { processServices().leaveFrameCall(); }
};

}  // namespace strata::frames
