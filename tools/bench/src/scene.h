#pragma once

#include <array>
#include <span>

#include "gpu.h"

namespace strata::bench {

inline constexpr VkImageSubresourceRange kWholeImage{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
inline constexpr VkRect2D kArea{{0, 0}, {16, 16}};
inline constexpr VkBufferCreateInfo kBufferInfo{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                                .size = 256,
                                                .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT |
                                                         VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                                         VK_BUFFER_USAGE_TRANSFER_DST_BIT};

using PushConstants = std::array<float, 4>;

/// The objects that the workloads share: a pipeline that reads one uniform buffer and draws into one image.
class Scene {
 public:
  explicit Scene(Gpu& owner);

  /// Points the set at `shown`, or else at `buffer`.
  void writeSet(VkDescriptorSet set, uint32_t binding = 0, uint32_t element = 0,
                VkDescriptorType type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, VkBuffer shown = VK_NULL_HANDLE) const;
  /// A render pass of so many draws with `pipeline`, each after binding the next of the sets and pushing constants.
  void recordDraws(VkCommandBuffer commands, std::span<const VkDescriptorSet> bound, uint32_t count) const;
  /// One more like `pipeline`, from shader modules that are made and destroyed for it. The caller destroys it.
  /// Editions differ in a word of the code that means nothing, so that no layer knows one from another.
  VkPipeline newPipeline(uint32_t edition = 0) const;
  VkPipeline newPipeline(VkPipelineLayout layout, std::span<const uint32_t> vertexCode,
                         const VkSpecializationInfo* specialization, uint32_t edition = 0) const;

  Gpu& gpu;
  VkBuffer buffer = VK_NULL_HANDLE;
  VkImage image = VK_NULL_HANDLE;
  VkRenderPass renderPass = VK_NULL_HANDLE;
  VkFramebuffer framebuffer = VK_NULL_HANDLE;
  VkDescriptorSetLayout setLayout = VK_NULL_HANDLE;
  VkPipelineLayout pipelineLayout = VK_NULL_HANDLE;
  VkPipeline pipeline = VK_NULL_HANDLE;
  std::array<VkDescriptorSet, 2> sets{};

 private:
  void createResources();
  void createTarget();
  void createSets();
};

}  // namespace strata::bench
