#pragma once

#include "hooks.h"

namespace strata {

/// A graphics pipeline that never draws, for lavapipe. There, vkCmdBeginQuery applies the pending graphics state even
/// before a dispatch. It crashes if constants have been pushed and no graphics pipeline is bound, and keeps only as
/// many of them as the bound pipeline takes. So each primary starts with this one, which takes them all.
class IdlePipeline {
 public:
  explicit IdlePipeline(const Device& device);
  IdlePipeline(const IdlePipeline&) = delete;
  IdlePipeline& operator=(const IdlePipeline&) = delete;
  ~IdlePipeline();

  void bind(VkCommandBuffer commands) const;

 private:
  const Device& device_;
  VkShaderModule shader_ = VK_NULL_HANDLE;
  VkPipelineLayout layout_ = VK_NULL_HANDLE;
  VkRenderPass pass_ = VK_NULL_HANDLE;
  VkPipeline pipeline_ = VK_NULL_HANDLE;
};

}  // namespace strata
