#include "track/recorder.h"

namespace strata::recorder {
namespace {

template <typename Info>
VkResult notePipelines(const CallContext& call, const Info* infos, uint32_t count, const VkPipeline* pipelines,
                       VkResult result) {
  // The handles of a deferred creation are not written yet, and those of a refused one never are.
  const bool written = result != VK_OPERATION_DEFERRED_KHR && result != VK_ERROR_VALIDATION_FAILED_EXT;
  if (!written || infos == nullptr || pipelines == nullptr) return result;
  Shaders& shaders = recorderOf(call).shaders;
  Arena arena;
  for (uint32_t index = 0; index < count; ++index) {
    if (pipelines[index] == VK_NULL_HANDLE) continue;
    // In a copy, the stages of a library that has no shaders are null rather than garbage.
    const Info& info = *deepCopy(arena, &infos[index]);
    if constexpr (std::is_same_v<Info, VkComputePipelineCreateInfo>) {
      shaders.addPipeline(pipelines[index], {&info.stage, 1}, info.pNext);
    } else if constexpr (std::is_same_v<Info, VkRayTracingPipelineCreateInfoKHR>) {
      shaders.addPipeline(pipelines[index], items(info.pStages, info.stageCount), info.pNext, info.pLibraryInfo);
    } else {
      shaders.addPipeline(pipelines[index], items(info.pStages, info.stageCount), info.pNext);
    }
    arena.reset();
  }
  return result;
}

template <typename Function, typename Info>
VkResult createPipelines(Call<Function>& call, VkDevice device, VkPipelineCache cache, uint32_t count,
                         const Info* infos, const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
  return notePipelines(call, infos, count, pipelines, call.next(device, cache, count, infos, allocator, pipelines));
}

}  // namespace

VkResult hooks::vkCreateShaderModule(Call<PFN_vkCreateShaderModule>& call, VkDevice device,
                                     const VkShaderModuleCreateInfo* pCreateInfo,
                                     const VkAllocationCallbacks* pAllocator, VkShaderModule* pShaderModule) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pShaderModule);
  if (result != VK_SUCCESS || pCreateInfo == nullptr || pShaderModule == nullptr) return result;
  recorderOf(call).shaders.addModule(*pShaderModule, *pCreateInfo);
  return result;
}

void hooks::vkDestroyShaderModule(Call<PFN_vkDestroyShaderModule>& call, VkDevice device, VkShaderModule shaderModule,
                                  const VkAllocationCallbacks* pAllocator) {
  recorderOf(call).shaders.removeModule(shaderModule);
  call.next(device, shaderModule, pAllocator);
}

VkResult hooks::vkCreateGraphicsPipelines(Call<PFN_vkCreateGraphicsPipelines>& call, VkDevice device,
                                          VkPipelineCache cache, uint32_t count,
                                          const VkGraphicsPipelineCreateInfo* infos,
                                          const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
  return createPipelines(call, device, cache, count, infos, allocator, pipelines);
}

VkResult hooks::vkCreateComputePipelines(Call<PFN_vkCreateComputePipelines>& call, VkDevice device,
                                         VkPipelineCache cache, uint32_t count,
                                         const VkComputePipelineCreateInfo* infos,
                                         const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
  return createPipelines(call, device, cache, count, infos, allocator, pipelines);
}

VkResult hooks::vkCreateRayTracingPipelinesNV(Call<PFN_vkCreateRayTracingPipelinesNV>& call, VkDevice device,
                                              VkPipelineCache cache, uint32_t count,
                                              const VkRayTracingPipelineCreateInfoNV* infos,
                                              const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
  return createPipelines(call, device, cache, count, infos, allocator, pipelines);
}

VkResult hooks::vkCreateRayTracingPipelinesKHR(Call<PFN_vkCreateRayTracingPipelinesKHR>& call, VkDevice device,
                                               VkDeferredOperationKHR operation, VkPipelineCache cache, uint32_t count,
                                               const VkRayTracingPipelineCreateInfoKHR* infos,
                                               const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
  const VkResult result = call.next(device, operation, cache, count, infos, allocator, pipelines);
  return notePipelines(call, infos, count, pipelines, result);
}

void hooks::vkDestroyPipeline(Call<PFN_vkDestroyPipeline>& call, VkDevice device, VkPipeline pipeline,
                              const VkAllocationCallbacks* pAllocator) {
  recorderOf(call).shaders.remove({VK_OBJECT_TYPE_PIPELINE, handleValue(pipeline)});
  call.next(device, pipeline, pAllocator);
}

#ifdef VK_EXT_shader_object
VkResult hooks::vkCreateShadersEXT(Call<PFN_vkCreateShadersEXT>& call, VkDevice device, uint32_t count,
                                   const VkShaderCreateInfoEXT* infos, const VkAllocationCallbacks* allocator,
                                   VkShaderEXT* shaders) {
  const VkResult result = call.next(device, count, infos, allocator, shaders);
  if (result == VK_ERROR_VALIDATION_FAILED_EXT || infos == nullptr || shaders == nullptr) return result;
  for (uint32_t index = 0; index < count; ++index) {
    if (shaders[index] == VK_NULL_HANDLE) continue;
    const VkShaderCreateInfoEXT& info = infos[index];
    std::string_view spirv;
    if (info.codeType == VK_SHADER_CODE_TYPE_SPIRV_EXT && info.pCode != nullptr) {
      spirv = std::string_view(static_cast<const char*>(info.pCode), info.codeSize);
    }
    const Shaders::Key key(VK_OBJECT_TYPE_SHADER_EXT, handleValue(shaders[index]));
    recorderOf(call).shaders.addShaderObject(key, info.stage, info.pName, spirv);
  }
  return result;
}

void hooks::vkDestroyShaderEXT(Call<PFN_vkDestroyShaderEXT>& call, VkDevice device, VkShaderEXT shader,
                               const VkAllocationCallbacks* pAllocator) {
  recorderOf(call).shaders.remove({VK_OBJECT_TYPE_SHADER_EXT, handleValue(shader)});
  call.next(device, shader, pAllocator);
}
#endif

}  // namespace strata::recorder
