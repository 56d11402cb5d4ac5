// What is worked out about a create info serves first its rules, and then the object that is made from it.
#pragma once

#include <unordered_map>

#include "pipelines/pipeline_summary.h"

namespace strata::pipelines {

struct StageDraft {
  /// Null if it is not known.
  shaders::SharedShader shader;
  /// Null also if the shader has no such entry point.
  std::shared_ptr<const shaders::Stage> code;
};

/// Lives on the stack of one call that creates modules or pipelines. Its infos must be free of implicit errors.
class Drafts {
 public:
  explicit Drafts(CallContext& context);
  Drafts(const Drafts&) = delete;
  Drafts& operator=(const Drafts&) = delete;
  ~Drafts();

  /// Null in any other call.
  static Drafts* of(const CallContext& call);

  const shaders::SharedShader& shader(const VkShaderModuleCreateInfo& info);
  const StageDraft& stage(const VkPipelineShaderStageCreateInfo& info);
  /// Null if one of its libraries is not known.
  const SharedSummary& pipeline(const VkGraphicsPipelineCreateInfo& info);
  const SharedSummary& pipeline(const VkComputePipelineCreateInfo& info);

  CallContext& call;

 private:
  Drafts* const outer_;
  std::unordered_map<const void*, shaders::SharedShader> shaders_;
  std::unordered_map<const void*, StageDraft> stages_;
  std::unordered_map<const void*, SharedSummary> pipelines_;
};

/// Of the pipeline whose create info lies at or around this place. Null if there is none, or if it is not known.
const PipelineSummary* draftAt(const CallContext& call, const ReadContext& place);

SharedSummary summarize(Drafts& drafts, const VkGraphicsPipelineCreateInfo& given);
SharedSummary summarize(Drafts& drafts, const VkComputePipelineCreateInfo& info);

/// Those that the create info itself lists, without those of its libraries.
VkGraphicsPipelineLibraryFlagsEXT listedSubsets(const VkGraphicsPipelineCreateInfo& info);

template <typename Equation>
bool usesBlendConstants(const Equation& equation) {
  const auto isConstant = [](VkBlendFactor factor) {
    return factor >= VK_BLEND_FACTOR_CONSTANT_COLOR && factor <= VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_ALPHA;
  };
  return isConstant(equation.srcColorBlendFactor) || isConstant(equation.dstColorBlendFactor) ||
         isConstant(equation.srcAlphaBlendFactor) || isConstant(equation.dstAlphaBlendFactor);
}

}  // namespace strata::pipelines
