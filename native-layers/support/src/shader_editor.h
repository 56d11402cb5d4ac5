#pragma once

#include "hooks.h"
#include "strata/support/chain_editor.h"

namespace strata {

/// Applies the settings on shaders to copies of create infos. What it returns lives as long as it does.
class ShaderEditor {
 public:
  explicit ShaderEditor(const Settings& chosen) : chosen_(chosen) {}

  /// An edited copy of the array, or the array itself if no setting asks for a change.
  template <typename Info>
  const Info* edited(const Info* infos, uint32_t count = 1) {
    if (infos == nullptr || count == 0 || (!chosen_.stripRelaxedPrecision && chosen_.shaderSalt == 0)) return infos;
    Info* copies = std::pmr::polymorphic_allocator<>(&scratch_).allocate_object<Info>(count);
    for (uint32_t index = 0; index < count; ++index) edit(*std::construct_at(copies + index, infos[index]));
    return copies;
  }

 private:
  void edit(VkShaderModuleCreateInfo& info);
  void edit(VkPipelineShaderStageCreateInfo& stage);
  void edit(VkComputePipelineCreateInfo& info) { edit(info.stage); }
  void edit(VkGraphicsPipelineCreateInfo& info);
  void edit(VkRayTracingPipelineCreateInfoKHR& info) { info.pStages = edited(info.pStages, info.stageCount); }
  void edit(VkRayTracingPipelineCreateInfoNV& info) { info.pStages = edited(info.pStages, info.stageCount); }
#ifdef VK_EXT_shader_object
  void edit(VkShaderCreateInfoEXT& info);
#endif

  /// Changes `bytes` to the size of the result.
  const uint32_t* rewrite(const uint32_t* code, size_t& bytes);

  const Settings& chosen_;
  Scratch scratch_;
};

}  // namespace strata
