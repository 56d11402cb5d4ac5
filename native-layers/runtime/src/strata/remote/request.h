#pragma once

#include <string>

#include "capture/host_request.h"

namespace strata::remote {

using records::HostAction;
using records::HostRequest;

/// A layer leaves it alone unless the request is for it.
struct Answer {
  bool done = false;
  /// What was done, or why not.
  std::string text;
};

using RequestHandler = void (*)(const HostRequest& request, Answer& answer);

/// Where a process sends its capture.
struct Destination {
  const char* address;
  const char* token;
  size_t bufferBytes;
};

}  // namespace strata::remote
