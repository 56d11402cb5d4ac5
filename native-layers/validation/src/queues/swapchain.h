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
  /// Up to the highest index that has been acquired.
  std::vector<Image> images;
};

/// A note of a VkSurfaceKHR.
struct Surface {
  std::atomic<int> swapchainCount = 0;
};

}  // namespace strata::queues
