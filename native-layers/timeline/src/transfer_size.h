#pragma once

#include "details.h"

namespace strata {

/// Adds up what the transfer that a call has just recorded writes, in the texels of one image.
class ImageTransferSize {
 public:
  ImageTransferSize(const CallContext& call, VkImage image)
      : details_(newDetails(call)), image_(findInfo(call, image)) {}

  void add(const VkImageSubresourceLayers& layers, VkExtent3D extent);
  void add(const VkImageSubresourceRange& range);

 private:
  Details& details_;
  const VkImageCreateInfo* image_;
};

}  // namespace strata
