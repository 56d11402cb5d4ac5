#include "big_set.h"

#include <memory>

namespace strata::bench {
namespace {

constexpr uint32_t kCode[] = {
#include "big_set.vert.inc"
};
constexpr uint32_t kHugeCode[] = {
#include "huge_set.vert.inc"
};

/// Those of the two bindings.
using Types = std::array<VkDescriptorType, 2>;

/// Lavapipe's ordinary limits are a few hundred. A layout for updates after binding may have 65,536 of each type,
/// although no binding there can be updated after binding.
VkDescriptorSetLayout layoutOf(Gpu& gpu, Types types, uint32_t each) {
  const VkDescriptorSetLayoutBinding bindings[] = {{0, types[0], each, VK_SHADER_STAGE_VERTEX_BIT},
                                                   {1, types[1], each, VK_SHADER_STAGE_VERTEX_BIT}};
  return gpu.make(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                  {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr,
                   VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT, std::size(bindings), bindings});
}

VkDescriptorSet allocate(Gpu& gpu, Types types, VkDescriptorSetLayout layout, uint32_t each) {
  const VkDescriptorPoolSize sizes[] = {{types[0], each}, {types[1], each}};
  VkDescriptorPool pool = gpu.make(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                   {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr,
                                    VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT, 1, std::size(sizes), sizes});
  const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1, &layout};
  VkDescriptorSet set = VK_NULL_HANDLE;
  check(vkAllocateDescriptorSets(gpu.device, &info, &set));
  return set;
}

/// Gives what points the set's first descriptor at a new buffer each time.
std::function<void()> streamInto(Scene& scene, VkDescriptorSet set) {
  VkDevice device = scene.gpu.device;
  VkMemoryRequirements requirements;
  vkGetBufferMemoryRequirements(device, scene.buffer, &requirements);
  VkDeviceMemory memory = scene.gpu.memory(requirements);
  const auto latest = std::make_shared<VkBuffer>();
  scene.gpu.atEnd([=] { vkDestroyBuffer(device, *latest, nullptr); });
  return [=, &scene] {
    VkBuffer former = *latest;
    check(vkCreateBuffer(device, &kBufferInfo, nullptr, latest.get()));
    check(vkBindBufferMemory(device, *latest, memory, 0));
    scene.writeSet(set, 0, 0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, *latest);
    vkDestroyBuffer(device, former, nullptr);
  };
}

}  // namespace

Batch drawsWithSetOf(Scene& scene, uint32_t descriptors, bool streams) {
  Gpu& gpu = scene.gpu;
  // Only SwiftShader holds that many, and there they cannot be uniform buffers.
  const bool isHuge = descriptors > UINT16_MAX;
  const Types types{isHuge ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER : VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
  const uint32_t each = descriptors / std::size(types);
  VkDescriptorSetLayout setLayout = layoutOf(gpu, types, each);
  VkDescriptorSet set = allocate(gpu, types, setLayout, each);
  for (uint32_t element = 0; element < each; ++element) {
    for (uint32_t binding = 0; binding < std::size(types); ++binding)
      scene.writeSet(set, binding, element, types[binding]);
  }
  VkPipelineLayout layout = gpu.make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                                     {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout});
  const VkSpecializationMapEntry count{0, 0, sizeof each};
  const VkSpecializationInfo specialization{1, &count, sizeof each, &each};
  VkPipeline pipeline =
      scene.newPipeline(layout, isHuge ? std::span<const uint32_t>(kHugeCode) : kCode, &specialization);
  gpu.atEnd([device = gpu.device, pipeline] { vkDestroyPipeline(device, pipeline, nullptr); });

  const std::function<void()> stream = streams ? streamInto(scene, set) : nullptr;
  return [=, &scene, commands = gpu.commandBuffer()](uint32_t iterations) {
    const VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, scene.renderPass,
                                     scene.framebuffer, kArea};
    for (uint32_t i = 0; i < iterations; ++i) {
      if (streams) {
        stream();
      } else {
        scene.writeSet(set, 0, i * 997 % each, types[0]);
      }
      begin(commands);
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
