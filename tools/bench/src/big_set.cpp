#include "big_set.h"

namespace strata::bench {
namespace {

constexpr uint32_t kCode[] = {
#include "big_set.vert.inc"
};
constexpr VkDescriptorType kTypes[] = {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};

/// Lavapipe's ordinary limits are a few hundred. A layout for updates after binding may have 65,536 of each type,
/// although no binding there can be updated after binding.
VkDescriptorSetLayout layoutOf(Gpu& gpu, uint32_t each) {
  const VkDescriptorSetLayoutBinding bindings[] = {{0, kTypes[0], each, VK_SHADER_STAGE_VERTEX_BIT},
                                                   {1, kTypes[1], each, VK_SHADER_STAGE_VERTEX_BIT}};
  return gpu.make(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                  {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr,
                   VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT, std::size(bindings), bindings});
}

VkDescriptorSet allocate(Gpu& gpu, VkDescriptorSetLayout layout, uint32_t each) {
  const VkDescriptorPoolSize sizes[] = {{kTypes[0], each}, {kTypes[1], each}};
  VkDescriptorPool pool = gpu.make(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                   {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr,
                                    VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT, 1, std::size(sizes), sizes});
  const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1, &layout};
  VkDescriptorSet set = VK_NULL_HANDLE;
  check(vkAllocateDescriptorSets(gpu.device, &info, &set));
  return set;
}

}  // namespace

Batch drawsWithSetOf(Scene& scene, uint32_t descriptors) {
  Gpu& gpu = scene.gpu;
  const uint32_t each = descriptors / std::size(kTypes);
  VkDescriptorSetLayout setLayout = layoutOf(gpu, each);
  VkDescriptorSet set = allocate(gpu, setLayout, each);
  for (uint32_t element = 0; element < each; ++element) {
    for (uint32_t binding = 0; binding < std::size(kTypes); ++binding)
      scene.writeSet(set, binding, element, kTypes[binding]);
  }
  VkPipelineLayout layout = gpu.make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                                     {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout});
  const VkSpecializationMapEntry count{0, 0, sizeof each};
  const VkSpecializationInfo specialization{1, &count, sizeof each, &each};
  VkPipeline pipeline = scene.newPipeline(layout, kCode, &specialization);
  gpu.atEnd([device = gpu.device, pipeline] { vkDestroyPipeline(device, pipeline, nullptr); });

  return [=, &scene, commands = gpu.commandBuffer()](uint32_t iterations) {
    const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    const VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, scene.renderPass,
                                     scene.framebuffer, kArea};
    for (uint32_t i = 0; i < iterations; ++i) {
      scene.writeSet(set, 0, i * 997 % each);
      check(vkBeginCommandBuffer(commands, &begin));
      vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
      vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
      vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1, &set, 0, nullptr);
      vkCmdDraw(commands, 3, 1, 0, 0);
      vkCmdEndRenderPass(commands);
      check(vkEndCommandBuffer(commands));
    }
  };
}

}  // namespace strata::bench
