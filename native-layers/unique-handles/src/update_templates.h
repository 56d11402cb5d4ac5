#pragma once

#include <cstdint>

#include "copies.h"

namespace strata::wrapping {

/// The program's data for an update template, unwrapped and laid out as the driver was told. Throws std::bad_alloc.
const char* unwrapTemplateData(Copies& copies, uint64_t updateTemplate, const char* data);

}  // namespace strata::wrapping
