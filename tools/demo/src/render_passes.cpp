#include "render_passes.h"

namespace strata::demo {
namespace {

constexpr VkImageLayout kColorLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
constexpr VkImageLayout kDepthLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
constexpr VkPipelineStageFlags kDepthStages =
    VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;

VkAttachmentDescription cleared(VkFormat format, VkAttachmentStoreOp store, VkImageLayout finalLayout) {
  return {.format = format,
          .samples = VK_SAMPLE_COUNT_1_BIT,
          .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
          .storeOp = store,
          .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
          .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
          .finalLayout = finalLayout};
}

template <uint32_t attachmentCount, uint32_t subpassCount>
VkRenderPass createPass(Gpu& gpu, const char* name, const VkAttachmentDescription (&attachments)[attachmentCount],
                        const VkSubpassDescription (&subpasses)[subpassCount], const VkSubpassDependency& dependency) {
  const VkRenderPassCreateInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                    .attachmentCount = attachmentCount,
                                    .pAttachments = attachments,
                                    .subpassCount = subpassCount,
                                    .pSubpasses = subpasses,
                                    .dependencyCount = 1,
                                    .pDependencies = &dependency};
  return gpu.create<vkDestroyRenderPass>(vkCreateRenderPass, name, info);
}

VkRenderPass createShadowPass(Gpu& gpu) {
  const VkAttachmentReference depth{0, kDepthLayout};
  const VkSubpassDescription subpass{.pDepthStencilAttachment = &depth};
  const VkSubpassDependency beforeSampling{.srcSubpass = 0,
                                           .dstSubpass = VK_SUBPASS_EXTERNAL,
                                           .srcStageMask = kDepthStages,
                                           .dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
                                           .srcAccessMask = VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
                                           .dstAccessMask = VK_ACCESS_SHADER_READ_BIT};
  return createPass(gpu, "shadow pass",
                    {cleared(kDepthFormat, VK_ATTACHMENT_STORE_OP_STORE, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL)},
                    {subpass}, beforeSampling);
}

VkRenderPass createScenePass(Gpu& gpu, bool isSloppy) {
  const VkAttachmentReference color{0, kColorLayout};
  const VkAttachmentReference depth{1, kDepthLayout};
  const VkSubpassDescription subpass{
      .colorAttachmentCount = 1, .pColorAttachments = &color, .pDepthStencilAttachment = &depth};
  constexpr VkPipelineStageFlags kStages = kDepthStages | VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
  constexpr VkAccessFlags kWrites = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
  constexpr VkAccessFlags kReads = VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT;
  const VkSubpassDependency sparksAfterOpaque{.srcSubpass = kOpaqueSubpass,
                                              .dstSubpass = kSparkSubpass,
                                              .srcStageMask = kStages,
                                              .dstStageMask = kStages,
                                              .srcAccessMask = kWrites,
                                              .dstAccessMask = kReads | kWrites,
                                              .dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT};
  VkAttachmentDescription attachments[] = {cleared(kColorFormat, VK_ATTACHMENT_STORE_OP_STORE, kColorLayout),
                                           cleared(kDepthFormat, VK_ATTACHMENT_STORE_OP_DONT_CARE, kDepthLayout)};
  if (isSloppy) {
    attachments[0].loadOp = VK_ATTACHMENT_LOAD_OP_LOAD;
    attachments[0].initialLayout = kColorLayout;
    attachments[1].storeOp = VK_ATTACHMENT_STORE_OP_STORE;
  }
  return createPass(gpu, "scene pass", attachments, {subpass, subpass}, sparksAfterOpaque);
}

}  // namespace

RenderPasses::RenderPasses(Gpu& gpu, bool isSloppy)
    : shadow(createShadowPass(gpu)), scene(createScenePass(gpu, isSloppy)) {}

}  // namespace strata::demo
