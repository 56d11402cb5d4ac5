#include "pipelines.h"

#include <cstddef>

#include "scene.h"
#include "shaders.h"

namespace strata::demo {
namespace {

struct VertexInput {
  std::vector<VkVertexInputBindingDescription> bindings;
  std::vector<VkVertexInputAttributeDescription> attributes;
};

struct Drawing {
  const char* name;
  VkShaderModule vertex;
  /// Null for depth alone.
  VkShaderModule fragment;
  VertexInput input;
  VkRenderPass pass;
  uint32_t subpass;
  VkExtent2D extent;
  /// Adds its light to the picture, and hides nothing.
  bool glows;
};

VertexInput boxInput(bool isShaded) {
  constexpr VkFormat kVec3 = VK_FORMAT_R32G32B32_SFLOAT;
  VertexInput input{{{0, sizeof(Vertex), VK_VERTEX_INPUT_RATE_VERTEX}, {1, sizeof(Box), VK_VERTEX_INPUT_RATE_INSTANCE}},
                    {{0, 0, kVec3, offsetof(Vertex, position)},
                     {2, 1, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(Box, centerAndTurn)},
                     {3, 1, kVec3, offsetof(Box, halfSize)}}};
  if (isShaded) {
    input.attributes.push_back({1, 0, kVec3, offsetof(Vertex, normal)});
    input.attributes.push_back({4, 1, kVec3, offsetof(Box, color)});
  }
  return input;
}

VertexInput sparkInput() {
  return {{{0, sizeof(Spark), VK_VERTEX_INPUT_RATE_INSTANCE}}, {{0, 0, VK_FORMAT_R32G32B32A32_SFLOAT, 0}}};
}

VkPipelineShaderStageCreateInfo stageOf(VkShaderStageFlagBits stage, VkShaderModule module) {
  return {
      .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = stage, .module = module, .pName = "main"};
}

VkDescriptorSetLayout createSetLayout(Gpu& gpu) {
  const VkSamplerCreateInfo samplerInfo{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                        .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                        .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                        .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                        .compareEnable = VK_TRUE,
                                        .compareOp = VK_COMPARE_OP_LESS_OR_EQUAL,
                                        .maxLod = VK_LOD_CLAMP_NONE};
  VkSampler sampler = gpu.create<vkDestroySampler>(vkCreateSampler, "shadow sampler", samplerInfo);
  const VkDescriptorSetLayoutBinding bindings[] = {
      {kShadowMapBinding, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT, &sampler},
      {kSparksBinding, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_COMPUTE_BIT, nullptr}};
  const VkDescriptorSetLayoutCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 2, .pBindings = bindings};
  return gpu.create<vkDestroyDescriptorSetLayout>(vkCreateDescriptorSetLayout, "set layout", info);
}

VkPipelineLayout createLayout(Gpu& gpu, VkDescriptorSetLayout setLayout) {
  const VkPushConstantRange time{kTimeStages, 0, sizeof(float)};
  const VkPipelineLayoutCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                        .setLayoutCount = 1,
                                        .pSetLayouts = &setLayout,
                                        .pushConstantRangeCount = 1,
                                        .pPushConstantRanges = &time};
  return gpu.create<vkDestroyPipelineLayout>(vkCreatePipelineLayout, "layout", info);
}

VkPipeline createCompute(Gpu& gpu, VkPipelineCache cache, VkPipelineLayout layout, const char* name,
                         VkShaderModule shader) {
  const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                         .stage = stageOf(VK_SHADER_STAGE_COMPUTE_BIT, shader),
                                         .layout = layout};
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(vkCreateComputePipelines(gpu.device(), cache, 1, &info, nullptr, &pipeline), "create a pipeline");
  return gpu.adopt<vkDestroyPipeline>(pipeline, name);
}

VkPipeline createGraphics(Gpu& gpu, VkPipelineCache cache, VkPipelineLayout layout, const Drawing& drawing) {
  const bool hasColor = drawing.fragment != VK_NULL_HANDLE;
  const VkPipelineShaderStageCreateInfo stages[] = {stageOf(VK_SHADER_STAGE_VERTEX_BIT, drawing.vertex),
                                                    stageOf(VK_SHADER_STAGE_FRAGMENT_BIT, drawing.fragment)};
  const VkPipelineVertexInputStateCreateInfo input{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
      .vertexBindingDescriptionCount = static_cast<uint32_t>(drawing.input.bindings.size()),
      .pVertexBindingDescriptions = drawing.input.bindings.data(),
      .vertexAttributeDescriptionCount = static_cast<uint32_t>(drawing.input.attributes.size()),
      .pVertexAttributeDescriptions = drawing.input.attributes.data()};
  const VkPipelineInputAssemblyStateCreateInfo assembly{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
  const VkViewport viewport{.width = static_cast<float>(drawing.extent.width),
                            .height = static_cast<float>(drawing.extent.height),
                            .maxDepth = 1.0f};
  const VkRect2D scissor{.extent = drawing.extent};
  const VkPipelineViewportStateCreateInfo view{.sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
                                               .viewportCount = 1,
                                               .pViewports = &viewport,
                                               .scissorCount = 1,
                                               .pScissors = &scissor};
  const VkPipelineRasterizationStateCreateInfo raster{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
      .cullMode = VK_CULL_MODE_BACK_BIT,
      .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
      .lineWidth = 1.0f};
  const VkPipelineMultisampleStateCreateInfo samples{.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                     .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
  const VkPipelineDepthStencilStateCreateInfo depth{.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                                                    .depthTestEnable = VK_TRUE,
                                                    .depthWriteEnable = !drawing.glows,
                                                    .depthCompareOp = VK_COMPARE_OP_LESS};
  const VkPipelineColorBlendAttachmentState target{
      .blendEnable = drawing.glows,
      .srcColorBlendFactor = VK_BLEND_FACTOR_ONE,
      .dstColorBlendFactor = VK_BLEND_FACTOR_ONE,
      .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
      .colorWriteMask =
          VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT};
  const VkPipelineColorBlendStateCreateInfo blend{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1, .pAttachments = &target};
  const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                          .stageCount = hasColor ? 2u : 1u,
                                          .pStages = stages,
                                          .pVertexInputState = &input,
                                          .pInputAssemblyState = &assembly,
                                          .pViewportState = &view,
                                          .pRasterizationState = &raster,
                                          .pMultisampleState = &samples,
                                          .pDepthStencilState = &depth,
                                          .pColorBlendState = hasColor ? &blend : nullptr,
                                          .layout = layout,
                                          .renderPass = drawing.pass,
                                          .subpass = drawing.subpass};
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(vkCreateGraphicsPipelines(gpu.device(), cache, 1, &info, nullptr, &pipeline), "create a pipeline");
  return gpu.adopt<vkDestroyPipeline>(pipeline, drawing.name);
}

}  // namespace

Pipelines::Pipelines(Gpu& gpu, const RenderPasses& passes)
    : setLayout(createSetLayout(gpu)), layout(createLayout(gpu, setLayout)) {
  const Shaders shaders(gpu);
  const VkPipelineCacheCreateInfo cacheInfo{.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO};
  VkPipelineCache cache = gpu.create<vkDestroyPipelineCache>(vkCreatePipelineCache, "cache", cacheInfo);
  const auto create = [&](const Drawing& drawing) { return createGraphics(gpu, cache, layout, drawing); };

  moveSparks = createCompute(gpu, cache, layout, "move sparks", shaders.sparksCompute);
  shadows = create({.name = "draw shadows",
                    .vertex = shaders.shadowVertex,
                    .input = boxInput(false),
                    .pass = passes.shadow,
                    .extent = kShadowExtent});
  boxes = create({.name = "draw boxes",
                  .vertex = shaders.boxVertex,
                  .fragment = shaders.boxFragment,
                  .input = boxInput(true),
                  .pass = passes.scene,
                  .subpass = kOpaqueSubpass,
                  .extent = kSceneExtent});
  sparks = create({.name = "draw sparks",
                   .vertex = shaders.sparkVertex,
                   .fragment = shaders.sparkFragment,
                   .input = sparkInput(),
                   .pass = passes.scene,
                   .subpass = kSparkSubpass,
                   .extent = kSceneExtent,
                   .glows = true});
}

}  // namespace strata::demo
