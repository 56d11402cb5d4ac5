#include "idle_pipeline.h"

#include "strata/modules/frames/own_calls.h"

namespace strata {
namespace {

// clang-format off
constexpr uint32_t kEmptyVertexShader[] = {
    0x07230203, 0x00010000, 0, 5, 0,  // SPIR-V 1.0, with IDs below 5
    0x00020011, 1,                    // OpCapability Shader
    0x0003000e, 0, 1,                 // OpMemoryModel Logical GLSL450
    0x0005000f, 0, 1, 0x6e69616d, 0,  // OpEntryPoint Vertex %1 "main"
    0x00020013, 2,                    // %2 = OpTypeVoid
    0x00030021, 3, 2,                 // %3 = OpTypeFunction %2
    0x00050036, 2, 1, 0, 3,           // %1 = OpFunction %2 None %3
    0x000200f8, 4,                    // %4 = OpLabel
    0x000100fd,                       // OpReturn
    0x00010038,                       // OpFunctionEnd
};
// clang-format on

}  // namespace

IdlePipeline::IdlePipeline(const Device& device) : device_(device) {
  const frames::OwnCalls own;
  const DispatchTable& vk = device.next;
  auto shader = makeStruct<VkShaderModuleCreateInfo>();
  shader.codeSize = sizeof(kEmptyVertexShader);
  shader.pCode = kEmptyVertexShader;
  if (vk.vkCreateShaderModule(device.handle, &shader, nullptr, &shader_) != VK_SUCCESS) return;

  const VkPushConstantRange everything{VK_SHADER_STAGE_ALL_GRAPHICS, 0, device.properties.limits.maxPushConstantsSize};
  auto layout = makeStruct<VkPipelineLayoutCreateInfo>();
  layout.pushConstantRangeCount = 1;
  layout.pPushConstantRanges = &everything;
  if (vk.vkCreatePipelineLayout(device.handle, &layout, nullptr, &layout_) != VK_SUCCESS) return;

  const VkSubpassDescription subpass{};
  auto pass = makeStruct<VkRenderPassCreateInfo>();
  pass.subpassCount = 1;
  pass.pSubpasses = &subpass;
  if (vk.vkCreateRenderPass(device.handle, &pass, nullptr, &pass_) != VK_SUCCESS) return;

  auto stage = makeStruct<VkPipelineShaderStageCreateInfo>();
  stage.stage = VK_SHADER_STAGE_VERTEX_BIT;
  stage.module = shader_;
  stage.pName = "main";
  const auto vertices = makeStruct<VkPipelineVertexInputStateCreateInfo>();
  auto assembly = makeStruct<VkPipelineInputAssemblyStateCreateInfo>();
  assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
  auto rasterization = makeStruct<VkPipelineRasterizationStateCreateInfo>();
  rasterization.rasterizerDiscardEnable = VK_TRUE;
  rasterization.lineWidth = 1;
  // It is ignored, but Khronos' layer asks for it where pipeline libraries are on.
  auto multisample = makeStruct<VkPipelineMultisampleStateCreateInfo>();
  multisample.rasterizationSamples = VK_SAMPLE_COUNT_1_BIT;
  auto pipeline = makeStruct<VkGraphicsPipelineCreateInfo>();
  pipeline.stageCount = 1;
  pipeline.pStages = &stage;
  pipeline.pVertexInputState = &vertices;
  pipeline.pInputAssemblyState = &assembly;
  pipeline.pRasterizationState = &rasterization;
  pipeline.pMultisampleState = &multisample;
  pipeline.layout = layout_;
  pipeline.renderPass = pass_;
  vk.vkCreateGraphicsPipelines(device.handle, VK_NULL_HANDLE, 1, &pipeline, nullptr, &pipeline_);
}

IdlePipeline::~IdlePipeline() {
  device_.next.vkDestroyPipeline(device_.handle, pipeline_, nullptr);
  device_.next.vkDestroyRenderPass(device_.handle, pass_, nullptr);
  device_.next.vkDestroyPipelineLayout(device_.handle, layout_, nullptr);
  device_.next.vkDestroyShaderModule(device_.handle, shader_, nullptr);
}

void IdlePipeline::bind(VkCommandBuffer commands) const {
  if (pipeline_ != VK_NULL_HANDLE) device_.next.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
}

}  // namespace strata
