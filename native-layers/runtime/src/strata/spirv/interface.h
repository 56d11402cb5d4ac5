#pragma once

#include "strata/spirv/accesses.h"
#include "strata/spirv/types.h"

namespace strata::spirv {

/// Fills in the inputs, outputs and built-ins.
void reflectInterface(const Module& module, const Types& types, const Accesses& accesses, const EntryPoint& entry,
                      Reflection& reflection);

}  // namespace strata::spirv
