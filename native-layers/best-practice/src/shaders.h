#pragma once

#include "strata/dispatch/call_context.h"

namespace strata::practice {

/// Gives the advice on one stage of a new pipeline.
void checkStage(CallContext& call, VkPipeline pipeline, const VkPipelineShaderStageCreateInfo& stage);

}  // namespace strata::practice
