#pragma once

#include "ir/module.h"

namespace strata::ir {

/// Fills in the module's files and each instruction's line, from OpLine or NonSemantic.Shader.DebugInfo.100.
void findSourceLines(Module& module);

}  // namespace strata::ir
