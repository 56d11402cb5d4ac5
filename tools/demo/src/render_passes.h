#pragma once

#include "gpu.h"

namespace strata::demo {

// Every Vulkan device can render to, sample and blit these as the demo does.
inline constexpr VkFormat kColorFormat = VK_FORMAT_R8G8B8A8_SRGB;
inline constexpr VkFormat kDepthFormat = VK_FORMAT_D16_UNORM;

inline constexpr VkExtent2D kShadowExtent{512, 512};
inline constexpr VkExtent2D kPictureExtent{480, 270};
/// Scaling the scene down to the picture smooths its edges.
inline constexpr VkExtent2D kSceneExtent{2 * kPictureExtent.width, 2 * kPictureExtent.height};

inline constexpr uint32_t kOpaqueSubpass = 0;
inline constexpr uint32_t kSparkSubpass = 1;

struct RenderPasses {
  RenderPasses(Gpu& gpu, bool isSloppy);

  /// Leaves its depth ready to be sampled.
  VkRenderPass shadow;
  /// Has a colour attachment, and a depth attachment that it does not store. A sloppy one loads the first and stores
  /// the second.
  VkRenderPass scene;
};

}  // namespace strata::demo
