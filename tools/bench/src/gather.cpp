#include "gather.h"

namespace strata::bench {
namespace {

constexpr uint32_t kGatherCode[] = {
#include "gather.comp.inc"
};
constexpr uint32_t kGroups = 256;
constexpr VkDescriptorType kType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;

VkDescriptorSet newSet(Gpu& gpu, VkDescriptorSetLayout layout) {
  VkBuffer buffer = gpu.make(vkCreateBuffer, vkDestroyBuffer,
                             {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                              .size = sizeof(uint32_t) * 2 * 64 * kGroups,
                              .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT});
  VkMemoryRequirements requirements;
  vkGetBufferMemoryRequirements(gpu.device, buffer, &requirements);
  check(vkBindBufferMemory(gpu.device, buffer, gpu.memory(requirements), 0));

  const VkDescriptorPoolSize size{kType, 1};
  VkDescriptorPool pool = gpu.make(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                   {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, 1, &size});
  const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1, &layout};
  VkDescriptorSet set = VK_NULL_HANDLE;
  check(vkAllocateDescriptorSets(gpu.device, &info, &set));
  const VkDescriptorBufferInfo range{buffer, 0, VK_WHOLE_SIZE};
  const VkWriteDescriptorSet write{
      VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, set, 0, 0, 1, kType, nullptr, &range};
  vkUpdateDescriptorSets(gpu.device, 1, &write, 0, nullptr);
  return set;
}

}  // namespace

std::function<void(VkCommandBuffer, uint32_t)> prepareGather(Gpu& gpu) {
  const VkDescriptorSetLayoutBinding binding{0, kType, 1, VK_SHADER_STAGE_COMPUTE_BIT};
  VkDescriptorSetLayout setLayout =
      gpu.make(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
               {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0, 1, &binding});
  VkPipelineLayout layout = gpu.make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                                     {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout});
  VkShaderModule module =
      gpu.make(vkCreateShaderModule, vkDestroyShaderModule,
               {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, sizeof kGatherCode, kGatherCode});
  const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                         .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0,
                                                   VK_SHADER_STAGE_COMPUTE_BIT, module, "main"},
                                         .layout = layout};
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(vkCreateComputePipelines(gpu.device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline));
  gpu.atEnd([device = gpu.device, pipeline] { vkDestroyPipeline(device, pipeline, nullptr); });

  return [=, set = newSet(gpu, setLayout)](VkCommandBuffer commands, uint32_t iterations) {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, nullptr);
    for (uint32_t i = 0; i < iterations; ++i) vkCmdDispatch(commands, kGroups, 1, 1);
  };
}

}  // namespace strata::bench
