#pragma once

#include "pipelines/pipeline_summary.h"

namespace strata::pipelines {

/// Whether an extension may allow attributes that are missing, misaligned or of another type.
bool mayRelaxAttributes(Device& device);

/// Whether each location that the vertex shader reads has an attribute of its numeric type. It explains a false.
bool attributesFeed(const CallContext& call, std::span<const Attribute> attributes, const PipelineSummary& pipeline);

}  // namespace strata::pipelines
