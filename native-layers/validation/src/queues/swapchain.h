#pragma once

#include <atomic>
#include <vector>

#include "queues/point.h"

namespace strata::queues {

/// A note of a VkSwapchainKHR. Progress's mutex guards it.
struct Swapchain {
  struct Image {
    bool isAcquired = false;
    /// Its last present, which is over once the image has been acquired again and that acquire has signaled.
    Point present = 0;
  };

  bool isRetired = false;
  /// Its one image stays acquired.
  bool isShared = false;
  /// The driver's answers, or 0 until a rule has asked.
  std::atomic<uint32_t> imageCount = 0;
  std::atomic<uint32_t> minImageCount = 0;
  /// A bit for each queue family that is known to be able to present it.
  std::atomic<uint64_t> presentingFamilies = 0;
  /// Up to the highest index that has been acquired.
  std::vector<Image> images;
};

/// A note of a VkSurfaceKHR.
struct Surface {
  std::atomic<int> swapchainCount = 0;
};

}  // namespace strata::queues
