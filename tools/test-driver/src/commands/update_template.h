#pragma once

#include "core/objects.h"

namespace strata::driver {

struct UpdateTemplate : Object {
  UpdateTemplate() : Object(VK_OBJECT_TYPE_DESCRIPTOR_UPDATE_TEMPLATE) {}

  /// How many bytes an update reads, and so how many are recorded.
  size_t dataSize = 0;
};

}  // namespace strata::driver
