// Each situation in which the specification ignores a pointer, with garbage in it, and its twin in which it is read.
#include <gtest/gtest.h>

#include <set>
#include <utility>

#include "vk/deep_copy.h"
#include "vk/reflection.h"

namespace strata {
namespace {

using Names = std::set<std::string>;

template <typename Handle>
Handle handle(uintptr_t value) {
  return reinterpret_cast<Handle>(value);
}

// Walks a struct with its chain and what it points to, and lists the conditional fields that are read.
void listRead(StructId type, const void* owner, const ReadContext& context, Names& names, bool isLink = false) {
  const ReadContext inner = context.inside(type, owner);
  for (const Field& field : fields(type)) {
    if (!isRead(field, owner, context)) continue;
    if (field.condition != 0) names.insert(fieldName(type, &field - fields(type).data()));
    const char* pointer = nullptr;
    if (field.shape >= Shape::kPointer)
      std::memcpy(&pointer, static_cast<const char*>(owner) + field.offset, sizeof pointer);
    if (field.shape == Shape::kChain && !isLink) {
      forEachInChain(pointer, [&](StructId id, const void* link) { listRead(id, link, inner, names, true); });
    } else if (pointer != nullptr && field.element == Element::kStruct && elementCount(field, owner) > 0) {
      listRead(field.type.structure, pointer, inner, names);
    }
  }
}

// Whether `root` leads to a field of this name that is read.
template <typename Root>
bool reads(const Root& root, const char* name, const ReadContext& context = {}) {
  Names names;
  listRead(kStructId<Root>, &root, context, names);
  return names.contains(name);
}

// Requires that `pointer`, which is part of `root`, is ignored: with garbage in it, a copy of `root` still succeeds.
template <typename Root, typename T>
bool ignores(const Root& root, T*& pointer, const char* name, const ReadContext& context = {}) {
  T* const valid = std::exchange(pointer, reinterpret_cast<T*>(uintptr_t{0xBAD0}));
  Arena arena;
  const bool ignored = !reads(root, name, context) && deepCopy(arena, &root, 1, context) != nullptr;
  pointer = valid;
  return ignored;
}

#define EXPECT_READ(root, member, ...) EXPECT_TRUE(reads(root, #member __VA_OPT__(, ) __VA_ARGS__))
#define EXPECT_UNREAD(root, member, ...) EXPECT_FALSE(reads(root, #member __VA_OPT__(, ) __VA_ARGS__))
#define EXPECT_IGNORED(root, owner, member, ...) \
  EXPECT_TRUE(ignores(root, (owner).member, #member __VA_OPT__(, ) __VA_ARGS__))

// Knows only the objects whose handle is 1.
struct Objects final : ObjectFacts {
  static bool isOne(const void* object) { return reinterpret_cast<uintptr_t>(object) == 1; }
  bool subpassUsesColor(VkRenderPass pass, uint32_t subpass) const override { return isOne(pass) && subpass != 1; }
  bool subpassUsesDepthStencil(VkRenderPass pass, uint32_t subpass) const override {
    return isOne(pass) && subpass != 2;
  }
  bool setTakesSampler(VkDescriptorSet set, uint32_t binding) const override { return isOne(set) && binding == 0; }
  bool pushTakesSampler(VkPipelineLayout layout, uint32_t set, uint32_t binding) const override {
    return isOne(layout) && set == 3 && binding == 0;
  }
  bool libraryAllowsVertexInput(VkPipeline library) const override { return isOne(library); }
  bool libraryAllowsFragments(VkPipeline library) const override { return isOne(library); }
};
const Objects kObjects;
const ReadContext kKnown{.objects = &kObjects};

template <typename Link, typename Host>
Link& attach(Host& host, Link& link) {
  link.sType = kStructureType<Link>;
  link.pNext = const_cast<void*>(std::exchange(host.pNext, &link));
  return link;
}

class PipelineErrata : public testing::Test {
 protected:
  void makeDynamic(std::vector<VkDynamicState> list) {
    states = std::move(list);
    dynamic.dynamicStateCount = static_cast<uint32_t>(states.size());
    dynamic.pDynamicStates = states.data();
  }

  // The pointer is read until the state becomes dynamic.
  template <typename T>
  void expectStaticOnly(T*& pointer, const char* name, VkDynamicState state) {
    makeDynamic({VK_DYNAMIC_STATE_LINE_WIDTH});
    EXPECT_TRUE(reads(info, name, kKnown)) << name;
    makeDynamic({VK_DYNAMIC_STATE_LINE_WIDTH, state});
    EXPECT_TRUE(ignores(info, pointer, name, kKnown)) << name;
  }

  Names readOfInfo(const ReadContext& context = kKnown) {
    Names names;
    for (size_t i = 0; i < fields(kStructId<VkGraphicsPipelineCreateInfo>).size(); ++i) {
      const Field& field = fields(kStructId<VkGraphicsPipelineCreateInfo>)[i];
      if (field.condition != 0 && isRead(field, &info, context))
        names.insert(fieldName(kStructId<VkGraphicsPipelineCreateInfo>, i));
    }
    return names;
  }

  std::vector<VkDynamicState> states;
  VkPipelineShaderStageCreateInfo stages[2] = {{.stage = VK_SHADER_STAGE_VERTEX_BIT},
                                               {.stage = VK_SHADER_STAGE_FRAGMENT_BIT}};
  VkPipelineViewportStateCreateInfo viewport{.viewportCount = 1, .scissorCount = 1};
  VkPipelineRasterizationStateCreateInfo rasterization{};
  VkPipelineMultisampleStateCreateInfo multisample{.rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
  VkPipelineColorBlendStateCreateInfo blend{.attachmentCount = 1};
  VkPipelineDynamicStateCreateInfo dynamic{};
  VkGraphicsPipelineCreateInfo info{.stageCount = 2,
                                    .pStages = stages,
                                    .pViewportState = &viewport,
                                    .pRasterizationState = &rasterization,
                                    .pMultisampleState = &multisample,
                                    .pColorBlendState = &blend,
                                    .pDynamicState = &dynamic,
                                    .renderPass = handle<VkRenderPass>(1)};
};

#define EXPECT_STATIC_ONLY(owner, member, state) expectStaticOnly((owner).member, #member, VK_DYNAMIC_STATE_##state)

TEST_F(PipelineErrata, AnOrdinaryPipeline) {
  EXPECT_EQ(readOfInfo(),
            (Names{"pStages", "pVertexInputState", "pInputAssemblyState", "pViewportState", "pRasterizationState",
                   "pMultisampleState", "pDepthStencilState", "pColorBlendState", "layout", "renderPass"}));
  EXPECT_IGNORED(info, info, pTessellationState, kKnown);
  stages[1].stage = VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT;
  EXPECT_READ(info, pTessellationState);
  stages[0].stage = VK_SHADER_STAGE_MESH_BIT_EXT;
  EXPECT_IGNORED(info, info, pVertexInputState, kKnown);
  EXPECT_IGNORED(info, info, pInputAssemblyState, kKnown);
}

TEST_F(PipelineErrata, RasterizerDiscard) {
  rasterization.rasterizerDiscardEnable = VK_TRUE;
  EXPECT_IGNORED(info, info, pViewportState, kKnown);
  EXPECT_IGNORED(info, info, pMultisampleState, kKnown);
  EXPECT_IGNORED(info, info, pDepthStencilState, kKnown);
  EXPECT_IGNORED(info, info, pColorBlendState, kKnown);
  Arena arena;
  EXPECT_EQ(deepCopy(arena, &info)->pViewportState, nullptr);

  makeDynamic({VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE});
  info.pRasterizationState = nullptr;
  EXPECT_EQ(deepCopy(arena, &info)->pViewportState->viewportCount, 1U);
  EXPECT_READ(info, pColorBlendState, kKnown);
}

TEST_F(PipelineErrata, AttachmentsOfTheSubpass) {
  EXPECT_IGNORED(info, info, pColorBlendState);
  EXPECT_IGNORED(info, info, pDepthStencilState);
  info.subpass = 1;
  EXPECT_IGNORED(info, info, pColorBlendState, kKnown);
  EXPECT_READ(info, pDepthStencilState, kKnown);
  info.subpass = 2;
  EXPECT_READ(info, pColorBlendState, kKnown);
  EXPECT_IGNORED(info, info, pDepthStencilState, kKnown);
}

TEST_F(PipelineErrata, AttachmentsOfDynamicRendering) {
  VkFormat formats[] = {VK_FORMAT_UNDEFINED, VK_FORMAT_UNDEFINED};
  VkPipelineRenderingCreateInfo rendering{.colorAttachmentCount = 2, .pColorAttachmentFormats = formats};
  VkAttachmentSampleCountInfoAMD samples{.colorAttachmentCount = 1};
  attach(info, rendering);
  attach(info, samples);
  EXPECT_IGNORED(info, rendering, pColorAttachmentFormats, kKnown);
  EXPECT_IGNORED(info, samples, pColorAttachmentSamples, kKnown);

  info.renderPass = VK_NULL_HANDLE;
  EXPECT_READ(info, pColorAttachmentFormats);
  EXPECT_READ(info, pColorAttachmentSamples);
  EXPECT_IGNORED(info, info, pColorBlendState);
  EXPECT_IGNORED(info, info, pDepthStencilState);
  formats[1] = VK_FORMAT_R8_UNORM;
  rendering.stencilAttachmentFormat = VK_FORMAT_S8_UINT;
  EXPECT_READ(info, pColorBlendState);
  EXPECT_READ(info, pDepthStencilState);
  rasterization.rasterizerDiscardEnable = VK_TRUE;
  EXPECT_IGNORED(info, rendering, pColorAttachmentFormats);
}

TEST_F(PipelineErrata, Libraries) {
  info.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
  EXPECT_EQ(readOfInfo(), Names{});
  VkGraphicsPipelineLibraryCreateInfoEXT subsets{};
  attach(info, subsets).flags = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT;
  EXPECT_EQ(readOfInfo(), (Names{"pVertexInputState", "pInputAssemblyState"}));
  EXPECT_IGNORED(info, info, pStages, kKnown);
  EXPECT_IGNORED(info, info, pRasterizationState, kKnown);
  subsets.flags = VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT;
  EXPECT_EQ(readOfInfo(), (Names{"pStages", "pViewportState", "pRasterizationState", "layout", "renderPass"}));
  subsets.flags = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT;
  EXPECT_EQ(readOfInfo(), (Names{"pMultisampleState", "pColorBlendState", "renderPass"}));
  EXPECT_IGNORED(info, info, pStages, kKnown);
  subsets.flags = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
  info.renderPass = VK_NULL_HANDLE;
  EXPECT_EQ(readOfInfo(), (Names{"pStages", "pMultisampleState", "pDepthStencilState", "layout", "renderPass"}));
}

TEST_F(PipelineErrata, Linking) {
  VkPipeline libraries[] = {handle<VkPipeline>(1), handle<VkPipeline>(1)};
  VkPipelineLibraryCreateInfoKHR link{.libraryCount = 2, .pLibraries = libraries};
  attach(info, link);
  EXPECT_EQ(readOfInfo(), Names{"layout"});

  VkGraphicsPipelineLibraryCreateInfoEXT subsets{};
  attach(info, subsets).flags = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT |
                                VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT;
  EXPECT_READ(info, pVertexInputState, kKnown);
  EXPECT_READ(info, pMultisampleState, kKnown);
  EXPECT_EQ(readOfInfo({}), (Names{"layout", "renderPass"}));
  libraries[1] = handle<VkPipeline>(2);
  EXPECT_EQ(readOfInfo(), (Names{"layout", "renderPass"}));
}

TEST_F(PipelineErrata, DynamicState) {
  VkPipelineViewportWScalingStateCreateInfoNV scaling{.viewportWScalingEnable = VK_TRUE, .viewportCount = 1};
  VkPipelineViewportSwizzleStateCreateInfoNV swizzle{.viewportCount = 1};
  VkPipelineViewportExclusiveScissorStateCreateInfoNV exclusive{.exclusiveScissorCount = 1};
  VkPipelineViewportShadingRateImageStateCreateInfoNV rates{.viewportCount = 1};
  VkPipelineViewportCoarseSampleOrderStateCreateInfoNV orders{.customSampleOrderCount = 1};
  VkPipelineDiscardRectangleStateCreateInfoEXT rectangles{.discardRectangleCount = 1};
  VkPipelineCoverageModulationStateCreateInfoNV coverage{.coverageModulationTableEnable = VK_TRUE,
                                                         .coverageModulationTableCount = 1};
  VkPipelineColorWriteCreateInfoEXT writes{.attachmentCount = 1};

  EXPECT_STATIC_ONLY(info, pVertexInputState, VERTEX_INPUT_EXT);
  EXPECT_STATIC_ONLY(viewport, pViewports, VIEWPORT);
  EXPECT_STATIC_ONLY(viewport, pViewports, VIEWPORT_WITH_COUNT);
  EXPECT_STATIC_ONLY(viewport, pScissors, SCISSOR);
  EXPECT_STATIC_ONLY(viewport, pScissors, SCISSOR_WITH_COUNT);
  EXPECT_STATIC_ONLY(attach(viewport, scaling), pViewportWScalings, VIEWPORT_W_SCALING_NV);
  EXPECT_STATIC_ONLY(attach(viewport, swizzle), pViewportSwizzles, VIEWPORT_SWIZZLE_NV);
  EXPECT_STATIC_ONLY(attach(viewport, exclusive), pExclusiveScissors, EXCLUSIVE_SCISSOR_NV);
  EXPECT_STATIC_ONLY(attach(viewport, rates), pShadingRatePalettes, VIEWPORT_SHADING_RATE_PALETTE_NV);
  EXPECT_STATIC_ONLY(attach(viewport, orders), pCustomSampleOrders, VIEWPORT_COARSE_SAMPLE_ORDER_NV);
  EXPECT_STATIC_ONLY(attach(info, rectangles), pDiscardRectangles, DISCARD_RECTANGLE_EXT);
  EXPECT_STATIC_ONLY(multisample, pSampleMask, SAMPLE_MASK_EXT);
  EXPECT_STATIC_ONLY(attach(multisample, coverage), pCoverageModulationTable, COVERAGE_MODULATION_TABLE_NV);
  EXPECT_STATIC_ONLY(attach(blend, writes), pColorWriteEnables, COLOR_WRITE_ENABLE_EXT);
#ifdef VK_EXT_depth_clamp_control
  VkPipelineViewportDepthClampControlCreateInfoEXT clamp{.depthClampMode = VK_DEPTH_CLAMP_MODE_USER_DEFINED_RANGE_EXT};
  EXPECT_STATIC_ONLY(attach(viewport, clamp), pDepthClampRange, DEPTH_CLAMP_RANGE_EXT);
  params::vkCmdSetDepthClampRangeEXT call{};
  EXPECT_IGNORED(call, call, pDepthClampRange);
#endif

  scaling.viewportWScalingEnable = coverage.coverageModulationTableEnable = VK_FALSE;
  EXPECT_IGNORED(info, scaling, pViewportWScalings);
  EXPECT_IGNORED(info, coverage, pCoverageModulationTable);
  makeDynamic({VK_DYNAMIC_STATE_VIEWPORT_W_SCALING_ENABLE_NV, VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT,
               VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT});
  EXPECT_READ(info, pViewportWScalings);
  EXPECT_READ(info, pAttachments, kKnown);
  makeDynamic({states[1], states[2], VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT});
  EXPECT_IGNORED(info, blend, pAttachments, kKnown);
}

TEST_F(PipelineErrata, StateIsNotReadWithoutItsPipeline) {
  EXPECT_IGNORED(viewport, viewport, pViewports);
  EXPECT_READ(viewport, pViewports, ReadContext{}.inside(info));
}

TEST_F(PipelineErrata, SampleLocationsThatAreOff) {
  VkPipelineSampleLocationsStateCreateInfoEXT locations{.sampleLocationsInfo = {.sampleLocationsCount = 1}};
  attach(multisample, locations);
  EXPECT_TRUE(ignores(info, locations.sampleLocationsInfo.pSampleLocations, "sampleLocationsInfo"));
  EXPECT_TRUE(ignores(info, locations.sampleLocationsInfo.pNext, "sampleLocationsInfo"));
  locations.sampleLocationsEnable = VK_TRUE;
  EXPECT_READ(info, sampleLocationsInfo);
}

TEST_F(PipelineErrata, ShaderGroups) {
  VkGraphicsShaderGroupCreateInfoNV group{.stageCount = 1, .pStages = &stages[1]};
  const ReadContext context = ReadContext{}.inside(info);
  EXPECT_IGNORED(group, group, pVertexInputState, context);
  EXPECT_IGNORED(group, group, pTessellationState, context);
  group.pStages = stages;
  EXPECT_READ(group, pVertexInputState, context);
}

TEST_F(PipelineErrata, BasePipelines) {
  VkComputePipelineCreateInfo compute{.basePipelineIndex = -1};
  EXPECT_UNREAD(compute, basePipelineHandle);
  compute.flags = VK_PIPELINE_CREATE_DERIVATIVE_BIT;
  EXPECT_READ(compute, basePipelineHandle);
#ifdef VK_KHR_maintenance5
  VkComputePipelineCreateInfo wide = compute;
  VkPipelineCreateFlags2CreateInfoKHR flags{};
  attach(wide, flags);
  EXPECT_UNREAD(wide, basePipelineHandle);
#endif
  compute.basePipelineIndex = 0;
  EXPECT_UNREAD(compute, basePipelineHandle);
}

#ifdef VK_KHR_pipeline_binary
TEST_F(PipelineErrata, APipelineThatIsItselfALink) {
  VkPipelineRenderingCreateInfo rendering{};
  VkPipelineCreateInfoKHR key{};
  attach(info, rendering);
  info.sType = kStructureType<VkGraphicsPipelineCreateInfo>;
  info.renderPass = VK_NULL_HANDLE;
  key.pNext = &info;
  EXPECT_READ(key, pColorAttachmentFormats);
  EXPECT_READ(key, pViewports);
}
#endif

template <typename Info>
void expectSharedOnly(VkSharingMode Info::*mode) {
  Info info{};
  info.queueFamilyIndexCount = 2;
  EXPECT_IGNORED(info, info, pQueueFamilyIndices);
  const uint32_t families[] = {3, 5};
  info.*mode = VK_SHARING_MODE_CONCURRENT;
  info.pQueueFamilyIndices = families;
  Arena arena;
  EXPECT_EQ(deepCopy(arena, &info)->pQueueFamilyIndices[1], 5U);
}

TEST(Errata, Resources) {
  expectSharedOnly(&VkBufferCreateInfo::sharingMode);
  expectSharedOnly(&VkImageCreateInfo::sharingMode);
  expectSharedOnly(&VkSwapchainCreateInfoKHR::imageSharingMode);
  expectSharedOnly(&VkPhysicalDeviceImageDrmFormatModifierInfoEXT::sharingMode);

  VkDeviceCreateInfo device{.enabledLayerCount = 1};
  EXPECT_IGNORED(device, device, ppEnabledLayerNames);
  VkImageCompressionControlEXT compression{.compressionControlPlaneCount = 1};
  EXPECT_IGNORED(compression, compression, pFixedRateFlags);
  compression.flags = VK_IMAGE_COMPRESSION_FIXED_RATE_EXPLICIT_EXT;
  EXPECT_READ(compression, pFixedRateFlags);
}

TEST(Errata, Attachments) {
  VkFramebufferCreateInfo framebuffer{.attachmentCount = 1};
  EXPECT_READ(framebuffer, pAttachments);
  framebuffer.flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT;
  EXPECT_IGNORED(framebuffer, framebuffer, pAttachments);

  VkRenderingAttachmentInfo attachment{.imageView = handle<VkImageView>(1)};
  EXPECT_UNREAD(attachment, resolveImageView);
  attachment.resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT;
  EXPECT_READ(attachment, resolveImageView);
}

TEST(Errata, Inheritance) {
  const ReadContext secondary{.secondaryCommandBuffer = true};
  VkCommandBufferInheritanceRenderingInfo rendering{.colorAttachmentCount = 1};
  VkCommandBufferInheritanceViewportScissorInfoNV depths{.viewportDepthCount = 2};
  VkCommandBufferInheritanceInfo inheritance{};
  VkCommandBufferBeginInfo begin{.pInheritanceInfo = &inheritance};
  attach(inheritance, rendering);
  attach(inheritance, depths);
  EXPECT_IGNORED(begin, begin, pInheritanceInfo);
  EXPECT_READ(begin, pInheritanceInfo, secondary);
  EXPECT_UNREAD(begin, renderPass, secondary);
  EXPECT_IGNORED(begin, rendering, pColorAttachmentFormats, secondary);
  EXPECT_IGNORED(begin, depths, pViewportDepths, secondary);

  begin.flags = VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT;
  EXPECT_READ(begin, pColorAttachmentFormats, secondary);
  EXPECT_UNREAD(begin, framebuffer, secondary);
  inheritance.renderPass = handle<VkRenderPass>(1);
  EXPECT_READ(begin, framebuffer, secondary);
  EXPECT_IGNORED(begin, rendering, pColorAttachmentFormats, secondary);

  const VkViewport viewports[] = {{}, {.maxDepth = 0.5F}};
  depths.viewportScissor2D = VK_TRUE;
  depths.pViewportDepths = viewports;
  Arena arena;
  EXPECT_EQ(deepCopy(arena, &depths)->pViewportDepths[1].maxDepth, 0.5F);
}

#ifdef VK_KHR_dynamic_rendering_local_read
TEST(Errata, AttachmentLocations) {
  VkRenderingAttachmentLocationInfoKHR locations{.colorAttachmentCount = 1};
  EXPECT_READ(locations, pColorAttachmentLocations);
  VkGraphicsPipelineCreateInfo pipeline{.renderPass = handle<VkRenderPass>(1)};
  EXPECT_IGNORED(pipeline, attach(pipeline, locations), pColorAttachmentLocations);
}
#endif

TEST(Errata, DescriptorArraysByType) {
  const std::pair<VkDescriptorType, std::string> cases[] = {
      {VK_DESCRIPTOR_TYPE_SAMPLER, "pImageInfo"},
      {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, "pImageInfo"},
      {VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, "pImageInfo"},
      {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC, "pBufferInfo"},
      {VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, "pTexelBufferView"},
      {VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK, ""},
      {static_cast<VkDescriptorType>(1999999000), ""},
  };
  for (const auto& each : cases) {
    const VkDescriptorType type = each.first;
    VkWriteDescriptorSet write{.descriptorCount = 1, .descriptorType = type};
    VkDescriptorSetLayoutBinding binding{.descriptorType = type, .descriptorCount = 1};
    const auto expectOnlyIfUsed = [&](auto*& pointer, const char* name) {
      EXPECT_TRUE(each.second == name ? reads(write, name) : ignores(write, pointer, name)) << type << " " << name;
    };
    expectOnlyIfUsed(write.pImageInfo, "pImageInfo");
    expectOnlyIfUsed(write.pBufferInfo, "pBufferInfo");
    expectOnlyIfUsed(write.pTexelBufferView, "pTexelBufferView");
    if (type == VK_DESCRIPTOR_TYPE_SAMPLER || type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER) {
      EXPECT_READ(binding, pImmutableSamplers);
    } else {
      EXPECT_IGNORED(binding, binding, pImmutableSamplers);
    }
  }
}

TEST(Errata, HandlesOfDescriptorWrites) {
  const VkDescriptorImageInfo image{};
  VkWriteDescriptorSet write{.dstSet = handle<VkDescriptorSet>(1), .descriptorCount = 1, .pImageInfo = &image};
  const params::vkUpdateDescriptorSets update{nullptr, 1, &write};
  const params::vkCmdPushDescriptorSetKHR push{nullptr, {}, handle<VkPipelineLayout>(1), 3, 1, &write};
  EXPECT_READ(update, dstSet);
  EXPECT_UNREAD(push, dstSet);
  EXPECT_READ(update, sampler);
  EXPECT_UNREAD(update, imageView);

  write.descriptorType = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
  EXPECT_UNREAD(update, sampler, kKnown);
  EXPECT_READ(update, imageView);

  write.descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
  EXPECT_UNREAD(update, sampler);
  EXPECT_READ(update, sampler, kKnown);
  EXPECT_READ(push, sampler, kKnown);
  write.dstBinding = 1;
  EXPECT_UNREAD(update, sampler, kKnown);
  EXPECT_UNREAD(push, sampler, kKnown);
}

TEST(Errata, HandlesThatACommandOrATypeMakesNeedless) {
  VkDescriptorUpdateTemplateCreateInfo info{.templateType = VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET};
  EXPECT_READ(info, descriptorSetLayout);
  EXPECT_UNREAD(info, pipelineLayout);
  info.templateType = VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR;
  EXPECT_UNREAD(info, descriptorSetLayout);
  EXPECT_READ(info, pipelineLayout);

  const VkAccelerationStructureBuildGeometryInfoKHR build{};
  EXPECT_READ((params::vkCmdBuildAccelerationStructuresKHR{nullptr, 1, &build}), dstAccelerationStructure);
  EXPECT_UNREAD(params::vkGetAccelerationStructureBuildSizesKHR{.pBuildInfo = &build}, dstAccelerationStructure);
}

TEST(Errata, Unions) {
  Arena arena;
  VkDescriptorGetInfoEXT info{.type = VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR,
                              .data = {.accelerationStructure = 0xBAD0}};
  EXPECT_EQ(deepCopy(arena, &info)->data.accelerationStructure, 0xBAD0U);
  VkDescriptorAddressInfoEXT address{.range = 64};
  info = {.type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .data = {.pStorageBuffer = &address}};
  const VkDescriptorGetInfoEXT* copy = deepCopy(arena, &info);
  address.range = 0;
  EXPECT_EQ(copy->data.pStorageBuffer->range, 64U);

  const VkCopyAccelerationStructureToMemoryInfoKHR untagged{.dst = {.deviceAddress = 0xBAD0}};
  EXPECT_EQ(deepCopy(arena, &untagged)->dst.deviceAddress, 0xBAD0U);
}

}  // namespace
}  // namespace strata
