// Arithmetic, comparisons and logic on booleans and 32-bit scalars.
#pragma once

#include "strata/spirv/module.h"

namespace strata::spirv {

/// Empty for any other operation, and where an operand that is not known matters.
std::optional<uint32_t> operate(Op op, std::optional<uint32_t> left, std::optional<uint32_t> right);

}  // namespace strata::spirv
