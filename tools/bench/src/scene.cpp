#include "scene.h"

#include <span>

#include "vk/chain.h"

namespace strata::bench {
namespace {

constexpr VkFormat kFormat = VK_FORMAT_R8G8B8A8_UNORM;

constexpr uint32_t kVertexCode[] = {
#include "draw.vert.inc"
};
constexpr uint32_t kFragmentCode[] = {
#include "draw.frag.inc"
};

VkPipelineShaderStageCreateInfo stageOf(VkDevice device, VkShaderStageFlagBits stage, std::span<const uint32_t> given,
                                        uint32_t edition) {
  constexpr size_t kGeneratorWord = 2;
  std::vector<uint32_t> code(given.begin(), given.end());
  code[kGeneratorWord] += edition;
  const VkShaderModuleCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = given.size_bytes(), .pCode = code.data()};
  VkShaderModule module = VK_NULL_HANDLE;
  check(vkCreateShaderModule(device, &info, nullptr, &module));
  return {
      .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = stage, .module = module, .pName = "main"};
}

}  // namespace

Scene::Scene(Gpu& owner) : gpu(owner) {
  createResources();
  createTarget();
  createSets();
  pipeline = newPipeline();
  gpu.atEnd([device = gpu.device, made = pipeline] { vkDestroyPipeline(device, made, nullptr); });
}

void Scene::writeSet(VkDescriptorSet set, uint32_t binding, uint32_t element, VkDescriptorType type,
                     VkBuffer shown) const {
  const VkDescriptorBufferInfo range{shown != VK_NULL_HANDLE ? shown : buffer, 0, VK_WHOLE_SIZE};
  const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   .dstSet = set,
                                   .dstBinding = binding,
                                   .dstArrayElement = element,
                                   .descriptorCount = 1,
                                   .descriptorType = type,
                                   .pBufferInfo = &range};
  vkUpdateDescriptorSets(gpu.device, 1, &write, 0, nullptr);
}

void Scene::recordDraws(VkCommandBuffer commands, std::span<const VkDescriptorSet> bound, uint32_t count) const {
  const VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, renderPass, framebuffer, kArea};
  const PushConstants pushed{};
  vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
  vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
  for (size_t draw = 0, next = 0; draw < count; ++draw) {
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelineLayout, 0, 1, &bound[next], 0, nullptr);
    vkCmdPushConstants(commands, pipelineLayout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof pushed, &pushed);
    vkCmdDraw(commands, 3, 1, 0, 0);
    if (++next == bound.size()) next = 0;
  }
  vkCmdEndRenderPass(commands);
}

void Scene::createResources() {
  VkMemoryRequirements requirements;
  buffer = gpu.make(vkCreateBuffer, vkDestroyBuffer, kBufferInfo);
  vkGetBufferMemoryRequirements(gpu.device, buffer, &requirements);
  check(vkBindBufferMemory(gpu.device, buffer, gpu.memory(requirements), 0));

  const VkImageCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
      .imageType = VK_IMAGE_TYPE_2D,
      .format = kFormat,
      .extent = {kArea.extent.width, kArea.extent.height, 1},
      .mipLevels = 1,
      .arrayLayers = 1,
      .samples = VK_SAMPLE_COUNT_1_BIT,
      .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
  image = gpu.make(vkCreateImage, vkDestroyImage, info);
  vkGetImageMemoryRequirements(gpu.device, image, &requirements);
  check(vkBindImageMemory(gpu.device, image, gpu.memory(requirements), 0));
}

void Scene::createTarget() {
  const VkAttachmentDescription attachment{.format = kFormat,
                                           .samples = VK_SAMPLE_COUNT_1_BIT,
                                           .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                           .finalLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
  const VkAttachmentReference color{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
  const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &color};
  renderPass = gpu.make(vkCreateRenderPass, vkDestroyRenderPass,
                        {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 1, &attachment, 1, &subpass});

  VkImageView view = gpu.make(vkCreateImageView, vkDestroyImageView,
                              {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                               .image = image,
                               .viewType = VK_IMAGE_VIEW_TYPE_2D,
                               .format = kFormat,
                               .subresourceRange = kWholeImage});
  framebuffer = gpu.make(vkCreateFramebuffer, vkDestroyFramebuffer,
                         {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                          .renderPass = renderPass,
                          .attachmentCount = 1,
                          .pAttachments = &view,
                          .width = kArea.extent.width,
                          .height = kArea.extent.height,
                          .layers = 1});
}

void Scene::createSets() {
  const VkDescriptorSetLayoutBinding binding{0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1, VK_SHADER_STAGE_VERTEX_BIT};
  setLayout = gpu.make(
      vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
      {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1, .pBindings = &binding});
  const VkPushConstantRange pushed{VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(PushConstants)};
  pipelineLayout = gpu.make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                            {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout, 1, &pushed});

  const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, static_cast<uint32_t>(sets.size())};
  VkDescriptorPool pool =
      gpu.make(vkCreateDescriptorPool, vkDestroyDescriptorPool,
               {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, size.descriptorCount, 1, &size});
  const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1, &setLayout};
  for (VkDescriptorSet& set : sets) {
    check(vkAllocateDescriptorSets(gpu.device, &info, &set));
    writeSet(set);
  }
}

VkPipeline Scene::newPipeline(uint32_t edition) const {
  return newPipeline(pipelineLayout, kVertexCode, nullptr, edition);
}

VkPipeline Scene::newPipeline(VkPipelineLayout layout, std::span<const uint32_t> vertexCode,
                              const VkSpecializationInfo* specialization, uint32_t edition) const {
  VkPipelineShaderStageCreateInfo stages[] = {
      stageOf(gpu.device, VK_SHADER_STAGE_VERTEX_BIT, vertexCode, edition),
      stageOf(gpu.device, VK_SHADER_STAGE_FRAGMENT_BIT, kFragmentCode, edition)};
  stages[0].pSpecializationInfo = specialization;
  const auto input = makeStruct<VkPipelineVertexInputStateCreateInfo>();
  auto assembly = makeStruct<VkPipelineInputAssemblyStateCreateInfo>();
  assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
  const VkViewport viewport{0, 0, kArea.extent.width, kArea.extent.height, 0, 1};
  const VkPipelineViewportStateCreateInfo viewports{
      VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, nullptr, 0, 1, &viewport, 1, &kArea};
  auto rasterization = makeStruct<VkPipelineRasterizationStateCreateInfo>();
  rasterization.lineWidth = 1;
  auto multisample = makeStruct<VkPipelineMultisampleStateCreateInfo>();
  multisample.rasterizationSamples = VK_SAMPLE_COUNT_1_BIT;
  const VkPipelineColorBlendAttachmentState target{.colorWriteMask = VK_COLOR_COMPONENT_R_BIT};
  const VkPipelineColorBlendStateCreateInfo blend{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1, .pAttachments = &target};
  const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                          .stageCount = std::size(stages),
                                          .pStages = stages,
                                          .pVertexInputState = &input,
                                          .pInputAssemblyState = &assembly,
                                          .pViewportState = &viewports,
                                          .pRasterizationState = &rasterization,
                                          .pMultisampleState = &multisample,
                                          .pColorBlendState = &blend,
                                          .layout = layout,
                                          .renderPass = renderPass};
  VkPipeline made = VK_NULL_HANDLE;
  check(vkCreateGraphicsPipelines(gpu.device, VK_NULL_HANDLE, 1, &info, nullptr, &made));
  for (const auto& stage : stages) vkDestroyShaderModule(gpu.device, stage.module, nullptr);
  return made;
}

}  // namespace strata::bench
