#include <memory>
#include <unordered_map>

#include "shader_editor.h"

namespace strata {
namespace {

/// State of a device. The driver reads a deferred call's parameters after it has returned, so the copies stay until
/// the operation is used again or destroyed.
class DeferredEditors {
 public:
  ShaderEditor& renew(VkDeferredOperationKHR operation, const Settings& chosen) {
    const std::lock_guard lock(mutex_);
    return *(editors_[operation] = std::make_unique<ShaderEditor>(chosen));
  }

  void drop(VkDeferredOperationKHR operation) {
    const std::lock_guard lock(mutex_);
    editors_.erase(operation);
  }

 private:
  std::mutex mutex_;
  std::unordered_map<VkDeferredOperationKHR, std::unique_ptr<ShaderEditor>> editors_;
};

VkPipelineCache allowedCache(const CallContext& call, VkPipelineCache cache) {
  return settings(call).disablePipelineCaches ? VK_NULL_HANDLE : cache;
}

template <typename Function, typename Info>
VkResult createPipelines(Call<Function>& call, VkDevice device, VkPipelineCache cache, uint32_t count,
                         const Info* infos, const VkAllocationCallbacks* allocator, VkPipeline* made) {
  ShaderEditor editor(settings(call));
  return call.next(device, allowedCache(call, cache), count, editor.edited(infos, count), allocator, made);
}

}  // namespace

VkResult hooks::vkCreateShaderModule(Call<PFN_vkCreateShaderModule>& call, VkDevice device,
                                     const VkShaderModuleCreateInfo* info, const VkAllocationCallbacks* allocator,
                                     VkShaderModule* made) {
  ShaderEditor editor(settings(call));
  return call.next(device, editor.edited(info), allocator, made);
}

// It must give the identifier that a module of this code would have.
void hooks::vkGetShaderModuleCreateInfoIdentifierEXT(Call<PFN_vkGetShaderModuleCreateInfoIdentifierEXT>& call,
                                                     VkDevice device, const VkShaderModuleCreateInfo* info,
                                                     VkShaderModuleIdentifierEXT* identifier) {
  ShaderEditor editor(settings(call));
  call.next(device, editor.edited(info), identifier);
}

#ifdef VK_EXT_shader_object
VkResult hooks::vkCreateShadersEXT(Call<PFN_vkCreateShadersEXT>& call, VkDevice device, uint32_t count,
                                   const VkShaderCreateInfoEXT* infos, const VkAllocationCallbacks* allocator,
                                   VkShaderEXT* made) {
  ShaderEditor editor(settings(call));
  return call.next(device, count, editor.edited(infos, count), allocator, made);
}
#endif

VkResult hooks::vkCreatePipelineCache(Call<PFN_vkCreatePipelineCache>& call, VkDevice device,
                                      const VkPipelineCacheCreateInfo* info, const VkAllocationCallbacks* allocator,
                                      VkPipelineCache* made) {
  if (info == nullptr || !settings(call).disablePipelineCaches) return call.next(device, info, allocator, made);
  VkPipelineCacheCreateInfo empty = *info;
  empty.initialDataSize = 0;
  empty.pInitialData = nullptr;
  return call.next(device, &empty, allocator, made);
}

VkResult hooks::vkCreateGraphicsPipelines(Call<PFN_vkCreateGraphicsPipelines>& call, VkDevice device,
                                          VkPipelineCache cache, uint32_t count,
                                          const VkGraphicsPipelineCreateInfo* infos,
                                          const VkAllocationCallbacks* allocator, VkPipeline* made) {
  return createPipelines(call, device, cache, count, infos, allocator, made);
}

VkResult hooks::vkCreateComputePipelines(Call<PFN_vkCreateComputePipelines>& call, VkDevice device,
                                         VkPipelineCache cache, uint32_t count,
                                         const VkComputePipelineCreateInfo* infos,
                                         const VkAllocationCallbacks* allocator, VkPipeline* made) {
  return createPipelines(call, device, cache, count, infos, allocator, made);
}

VkResult hooks::vkCreateRayTracingPipelinesNV(Call<PFN_vkCreateRayTracingPipelinesNV>& call, VkDevice device,
                                              VkPipelineCache cache, uint32_t count,
                                              const VkRayTracingPipelineCreateInfoNV* infos,
                                              const VkAllocationCallbacks* allocator, VkPipeline* made) {
  return createPipelines(call, device, cache, count, infos, allocator, made);
}

VkResult hooks::vkCreateRayTracingPipelinesKHR(Call<PFN_vkCreateRayTracingPipelinesKHR>& call, VkDevice device,
                                               VkDeferredOperationKHR operation, VkPipelineCache cache, uint32_t count,
                                               const VkRayTracingPipelineCreateInfoKHR* infos,
                                               const VkAllocationCallbacks* allocator, VkPipeline* made) {
  ShaderEditor forThisCall(settings(call));
  ShaderEditor& editor = operation == VK_NULL_HANDLE
                             ? forThisCall
                             : call.device().state<DeferredEditors>().renew(operation, settings(call));
  return call.next(device, operation, allowedCache(call, cache), count, editor.edited(infos, count), allocator, made);
}

void hooks::vkDestroyDeferredOperationKHR(Call<PFN_vkDestroyDeferredOperationKHR>& call, VkDevice device,
                                          VkDeferredOperationKHR operation, const VkAllocationCallbacks* allocator) {
  call.device().state<DeferredEditors>().drop(operation);
  call.next(device, operation, allocator);
}

}  // namespace strata
