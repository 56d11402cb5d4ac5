#pragma once

#include "probes/probes.h"

namespace strata::probes {

void countBlocks(Probes& probes);
/// It comes before the other checks of bounds, which ask the descriptor for its size.
void checkDescriptorIndices(Probes& probes);
void checkBufferAccesses(Probes& probes);
void checkImageAccesses(Probes& probes);
void checkOutputs(Probes& probes);

/// Runs the passes that the options ask for on the shader's stage and entry point. Throws `ir::Unsupported`.
void rewrite(std::span<const uint32_t> code, const Options& options, Shader& shader);

}  // namespace strata::probes
