#include "frame_slot.h"

#include <initializer_list>

namespace strata::demo {
namespace {

VkFramebuffer createTarget(Gpu& gpu, const char* name, VkRenderPass pass, VkExtent2D extent,
                           std::initializer_list<VkImageView> views) {
  const VkFramebufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                     .renderPass = pass,
                                     .attachmentCount = static_cast<uint32_t>(views.size()),
                                     .pAttachments = views.begin(),
                                     .width = extent.width,
                                     .height = extent.height,
                                     .layers = 1};
  return gpu.create<vkDestroyFramebuffer>(vkCreateFramebuffer, name, info);
}

VkDescriptorSet createDescriptors(Gpu& gpu, VkDescriptorSetLayout layout, VkImageView shadowMap, VkBuffer sparks) {
  const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1},
                                        {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1}};
  const VkDescriptorPoolCreateInfo poolInfo{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1, .poolSizeCount = 2, .pPoolSizes = sizes};
  const VkDescriptorSetAllocateInfo info{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
      .descriptorPool = gpu.create<vkDestroyDescriptorPool>(vkCreateDescriptorPool, "descriptor pool", poolInfo),
      .descriptorSetCount = 1,
      .pSetLayouts = &layout};
  VkDescriptorSet set = VK_NULL_HANDLE;
  check(vkAllocateDescriptorSets(gpu.device(), &info, &set), "allocate a descriptor set");
  gpu.setName(set, "descriptors");

  const VkDescriptorImageInfo image{.imageView = shadowMap, .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
  const VkDescriptorBufferInfo buffer{.buffer = sparks, .range = VK_WHOLE_SIZE};
  const VkWriteDescriptorSet writes[] = {{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                          .dstSet = set,
                                          .dstBinding = kShadowMapBinding,
                                          .descriptorCount = 1,
                                          .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                          .pImageInfo = &image},
                                         {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                          .dstSet = set,
                                          .dstBinding = kSparksBinding,
                                          .descriptorCount = 1,
                                          .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                          .pBufferInfo = &buffer}};
  vkUpdateDescriptorSets(gpu.device(), 2, writes, 0, nullptr);
  return set;
}

VkCommandBuffer allocateCommands(Gpu& gpu, const char* name, VkCommandPool pool, VkCommandBufferLevel level) {
  const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                         .commandPool = pool,
                                         .level = level,
                                         .commandBufferCount = 1};
  VkCommandBuffer commands = VK_NULL_HANDLE;
  check(vkAllocateCommandBuffers(gpu.device(), &info, &commands), "allocate a command buffer");
  gpu.setName(commands, name);
  return commands;
}

}  // namespace

FrameSlot::FrameSlot(Gpu& gpu, Allocator& allocator, const RenderPasses& passes, const Pipelines& pipelines,
                     bool isSloppy) {
  staging = allocator.createBuffer("staging", sizeof(Staging), VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Visibility::kHost);
  sparks = allocator.createBuffer("sparks", kSparkCount * sizeof(Spark),
                                  VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
                                  Visibility::kDevice);
  readBack = allocator.createBuffer("read-back", VkDeviceSize{4} * kPictureExtent.width * kPictureExtent.height,
                                    isSloppy ? VK_BUFFER_USAGE_TRANSFER_SRC_BIT : VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                    Visibility::kHost);

  shadowMap = allocator.createImage("shadow map", kDepthFormat, kShadowExtent,
                                    VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT);
  color = allocator.createImage("scene color", kColorFormat, kSceneExtent,
                                VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
  depth = allocator.createImage("scene depth", kDepthFormat, kSceneExtent,
                                VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT);
  picture = allocator.createImage("picture", kColorFormat, kPictureExtent,
                                  VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);

  shadowTarget = createTarget(gpu, "shadow target", passes.shadow, kShadowExtent, {shadowMap.view});
  sceneTarget = createTarget(gpu, "scene target", passes.scene, kSceneExtent, {color.view, depth.view});
  descriptors = createDescriptors(gpu, pipelines.setLayout, shadowMap.view, sparks.handle);

  const VkCommandPoolCreateInfo poolInfo{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                         .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                         .queueFamilyIndex = gpu.queueFamily()};
  pool = gpu.create<vkDestroyCommandPool>(vkCreateCommandPool, "command pool", poolInfo);
  commands = allocateCommands(gpu, "frame commands", pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
  sparkCommands = allocateCommands(gpu, "spark commands", pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY);

  const VkFenceCreateInfo fenceInfo{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO,
                                    .flags = VK_FENCE_CREATE_SIGNALED_BIT};
  done = gpu.create<vkDestroyFence>(vkCreateFence, "frame done", fenceInfo);
}

}  // namespace strata::demo
