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
  /// By the address of the info. Most calls have few, which need no allocation.
  template <typename Value, size_t Few>
  class Memo {
   public:
    template <typename Make>
    const Value& get(const void* info, Make make) {
      for (size_t index = 0; index < count_; ++index) {
        if (infos_[index] == info) return values_[index];
      }
      if (const auto found = rest_.find(info); found != rest_.end()) return found->second;
      Value made = make();
      if (count_ == Few) return rest_.emplace(info, std::move(made)).first->second;
      infos_[count_] = info;
      return values_[count_++] = std::move(made);
    }

   private:
    size_t count_ = 0;
    const void* infos_[Few]{};
    Value values_[Few];
    std::unordered_map<const void*, Value> rest_;
  };

  Drafts* const outer_;
  Memo<shaders::SharedShader, 2> shaders_;
  Memo<StageDraft, 5> stages_;
  Memo<SharedSummary, 1> pipelines_;
};

/// Of the pipeline whose create info lies at or around this place. Null if there is none, or if it is not known.
const PipelineSummary* draftAt(const CallContext& call, const ReadContext& place);

SharedSummary summarize(Drafts& drafts, const VkGraphicsPipelineCreateInfo& given);
SharedSummary summarize(Drafts& drafts, const VkComputePipelineCreateInfo& info);

template <typename Equation>
bool usesBlendConstants(const Equation& equation) {
  const auto isConstant = [](VkBlendFactor factor) {
    return factor >= VK_BLEND_FACTOR_CONSTANT_COLOR && factor <= VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_ALPHA;
  };
  return isConstant(equation.srcColorBlendFactor) || isConstant(equation.dstColorBlendFactor) ||
         isConstant(equation.srcAlphaBlendFactor) || isConstant(equation.dstAlphaBlendFactor);
}

}  // namespace strata::pipelines
