#pragma once

#include "device_request.h"

namespace strata {

bool forcesCompression(Instance& instance);

/// Turns on what the setting image_compression needs, or says what the device lacks.
void requestCompressionControl(Device& device, DeviceRequest& request);

}  // namespace strata
