#include "call_record.h"
#include "capture/pipeline_creation.h"
#include "strata/modules/frames/own_calls.h"
#include "vk/names.h"

namespace strata {
namespace {

/// Passes the call on with these parameters, among which are `count` and `made`.
template <typename Function, typename Handle, typename... Parameters>
VkResult timeCreation(Call<Function>& call, uint32_t count, const Handle* made, Parameters... parameters) {
  if (frames::isOuterLayersCall()) return call.next(parameters...);
  auto record = beginRecord<records::PipelineCreation>(call);
  const VkResult result = call.next(parameters...);
  record.endNs = capture::nowNs();
  std::vector<uint64_t> handles;
  const bool written = result != VK_OPERATION_DEFERRED_KHR && result != VK_ERROR_VALIDATION_FAILED_EXT;
  for (Handle handle : items(made, written ? count : 0)) {
    if (handle != VK_NULL_HANDLE) handles.push_back(handleValue(handle));
  }
  record.count = count;
  record.pipelines = handles;
  record.result = textOf(enumName(result));
  capture::write(record);
  return result;
}

}  // namespace

VkResult hooks::vkCreateGraphicsPipelines(Call<PFN_vkCreateGraphicsPipelines>& call, VkDevice device,
                                          VkPipelineCache cache, uint32_t count,
                                          const VkGraphicsPipelineCreateInfo* infos,
                                          const VkAllocationCallbacks* allocator, VkPipeline* made) {
  return timeCreation(call, count, made, device, cache, count, infos, allocator, made);
}

VkResult hooks::vkCreateComputePipelines(Call<PFN_vkCreateComputePipelines>& call, VkDevice device,
                                         VkPipelineCache cache, uint32_t count,
                                         const VkComputePipelineCreateInfo* infos,
                                         const VkAllocationCallbacks* allocator, VkPipeline* made) {
  return timeCreation(call, count, made, device, cache, count, infos, allocator, made);
}

VkResult hooks::vkCreateRayTracingPipelinesKHR(Call<PFN_vkCreateRayTracingPipelinesKHR>& call, VkDevice device,
                                               VkDeferredOperationKHR operation, VkPipelineCache cache, uint32_t count,
                                               const VkRayTracingPipelineCreateInfoKHR* infos,
                                               const VkAllocationCallbacks* allocator, VkPipeline* made) {
  return timeCreation(call, count, made, device, operation, cache, count, infos, allocator, made);
}

VkResult hooks::vkCreateRayTracingPipelinesNV(Call<PFN_vkCreateRayTracingPipelinesNV>& call, VkDevice device,
                                              VkPipelineCache cache, uint32_t count,
                                              const VkRayTracingPipelineCreateInfoNV* infos,
                                              const VkAllocationCallbacks* allocator, VkPipeline* made) {
  return timeCreation(call, count, made, device, cache, count, infos, allocator, made);
}

#ifdef VK_EXT_shader_object
VkResult hooks::vkCreateShadersEXT(Call<PFN_vkCreateShadersEXT>& call, VkDevice device, uint32_t count,
                                   const VkShaderCreateInfoEXT* infos, const VkAllocationCallbacks* allocator,
                                   VkShaderEXT* made) {
  return timeCreation(call, count, made, device, count, infos, allocator, made);
}
#endif

}  // namespace strata
