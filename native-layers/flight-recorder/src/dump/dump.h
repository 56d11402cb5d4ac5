#pragma once

#include <string>
#include <vector>

#include "capture/crash_reason.h"

namespace strata::recorder {

class Recorder;

struct Trigger {
  records::CrashReason reason;
  /// The call that returned VK_ERROR_DEVICE_LOST.
  const char* failedCall = nullptr;
};

/// Writes the device's dump and its record. Returns the file, or nothing if it went to stderr or the loss of the device
/// has been dumped before.
std::string dump(Recorder& recorder, const Trigger& trigger);

/// Dumps every live device with the reason `requested`, and returns their files. Any thread may call it at any time,
/// and it waits for no device.
std::vector<std::string> requestDump();

}  // namespace strata::recorder
