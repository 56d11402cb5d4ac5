#pragma once

#include "strata/spirv/module.h"
#include "strata/spirv/reflection.h"

namespace strata::spirv {

/// What an OpImage… instruction does to its image, as its name and its image operands tell.
Uses imageUses(Instruction instruction, const Entry& entry);

}  // namespace strata::spirv
