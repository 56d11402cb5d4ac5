#pragma once

#include "modules/recorder.h"
#include "strata/support/format.h"

namespace strata::recorder {

/// One line on stderr, after the layer's name.
void logLine(const std::string& text);
void traceCall(const char* command, uint64_t handle);

/// Empty if it has none.
std::string debugName(const Device& device, VkObjectType type, uint64_t handle);
/// Such as `VkBuffer 0x55d0 "particles"`. It cannot drive a terminal.
std::string objectText(std::string_view type, uint64_t handle, std::string_view name);
std::string objectText(const Device& device, VkObjectType type, uint64_t handle);

}  // namespace strata::recorder
