// Shader objects run unchecked, but they need the program's sets back after a checked pipeline has disturbed those.
#include "host/recording.h"
#include "host/unchecked.h"

#ifdef VK_EXT_shader_object
namespace strata {

using namespace shader_check;

namespace {

/// The graphics shaders of a draw all have the same set layouts, and one of them is of such a stage.
bool leadsItsBindPoint(VkShaderStageFlagBits stage) {
  return stage == VK_SHADER_STAGE_VERTEX_BIT || stage == VK_SHADER_STAGE_MESH_BIT_EXT ||
         stage == VK_SHADER_STAGE_COMPUTE_BIT;
}

void noteLayout(const CallContext& call, VkShaderEXT shader, const VkShaderCreateInfoEXT& given) {
  const VkPipelineLayoutCreateInfo info{.sType = kStructureType<VkPipelineLayoutCreateInfo>,
                                        .setLayoutCount = given.setLayoutCount,
                                        .pSetLayouts = given.pSetLayouts,
                                        .pushConstantRangeCount = given.pushConstantRangeCount,
                                        .pPushConstantRanges = given.pPushConstantRanges};
  auto layout = std::make_shared<Layout>();
  layout->sets = describeSets(call, info);
  const auto isGap = [](const Layout::Set& set) { return !set.shape; };
  if (layout->sets.empty() || std::ranges::any_of(layout->sets, isGap)) return;
  addTwin(call.device(), *layout, info);
  share(call, shader, std::make_shared<const Pipeline>(Pipeline{.layout = std::move(layout)}));
}

}  // namespace

VkResult hooks::vkCreateShadersEXT(Call<PFN_vkCreateShadersEXT>& call, VkDevice device, uint32_t createInfoCount,
                                   const VkShaderCreateInfoEXT* pCreateInfos, const VkAllocationCallbacks* pAllocator,
                                   VkShaderEXT* pShaders) {
  call.device().state<Unchecked>().noteCommand(call);
  const VkResult result = call.next(device, createInfoCount, pCreateInfos, pAllocator, pShaders);
  // A layer below that refuses the call leaves the handles as they were.
  if (result == VK_ERROR_VALIDATION_FAILED_EXT || pCreateInfos == nullptr || pShaders == nullptr) return result;
  for (uint32_t index = 0; index < createInfoCount; ++index) {
    if (pShaders[index] != VK_NULL_HANDLE && leadsItsBindPoint(pCreateInfos[index].stage)) {
      noteLayout(call, pShaders[index], pCreateInfos[index]);
    }
  }
  return result;
}

void hooks::vkCmdBindShadersEXT(Call<PFN_vkCmdBindShadersEXT>& call, VkCommandBuffer commandBuffer, uint32_t stageCount,
                                const VkShaderStageFlagBits* pStages, const VkShaderEXT* pShaders) {
  for (uint32_t index = 0; pStages != nullptr && pShaders != nullptr && index < stageCount; ++index) {
    if (pShaders[index] == VK_NULL_HANDLE || !leadsItsBindPoint(pStages[index])) continue;
    const bool computes = pStages[index] == VK_SHADER_STAGE_COMPUTE_BIT;
    auto& recording = call.commandBuffer().state<Recording>();
    recording.at(computes ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS)
        ->bindPipeline(call, pShaders[index]);
  }
  call.next(commandBuffer, stageCount, pStages, pShaders);
}

}  // namespace strata
#endif
