#include <cstdlib>

#include "transfer_size.h"

namespace strata {
namespace {

template <typename Region>
void describeBufferCopy(const CallContext& call, const Region* regions, uint32_t count) {
  uint64_t bytes = 0;
  for (const Region& region : items(regions, count)) bytes += region.size;
  newDetails(call).bytes = bytes;
}

uint32_t distance(int32_t from, int32_t to) { return static_cast<uint32_t>(std::abs(int64_t{to} - from)); }

/// `image` is the one whose texels the regions count.
template <typename Region>
void describeImageTransfer(const CallContext& call, VkImage image, const Region* regions, uint32_t count) {
  ImageTransferSize size(call, image);
  for (const Region& region : items(regions, count)) {
    if constexpr (requires { region.levelCount; }) {
      size.add(region);
    } else if constexpr (requires { region.imageExtent; }) {
      size.add(region.imageSubresource, region.imageExtent);
    } else if constexpr (requires { region.dstOffsets; }) {
      const auto& [from, to] = region.dstOffsets;
      size.add(region.dstSubresource, {distance(from.x, to.x), distance(from.y, to.y), distance(from.z, to.z)});
    } else if constexpr (std::is_same_v<Region, VkImageCopy> || std::is_same_v<Region, VkImageCopy2KHR>) {
      size.add(region.srcSubresource, region.extent);
    } else {
      size.add(region.dstSubresource, region.extent);
    }
  }
}

}  // namespace

void hooks::vkCmdFillBuffer(Call<PFN_vkCmdFillBuffer>& call, VkCommandBuffer commands, VkBuffer dst,
                            VkDeviceSize offset, VkDeviceSize size, uint32_t data) {
  call.next(commands, dst, offset, size, data);
  if (size != VK_WHOLE_SIZE) {
    newDetails(call).bytes = size;
  } else if (const VkBufferCreateInfo* buffer = findInfo(call, dst)) {
    newDetails(call).bytes = (buffer->size - std::min(offset, buffer->size)) / sizeof(data) * sizeof(data);
  }
}

void hooks::vkCmdUpdateBuffer(Call<PFN_vkCmdUpdateBuffer>& call, VkCommandBuffer commands, VkBuffer dst,
                              VkDeviceSize offset, VkDeviceSize size, const void* data) {
  call.next(commands, dst, offset, size, data);
  newDetails(call).bytes = size;
}

void hooks::vkCmdCopyBuffer(Call<PFN_vkCmdCopyBuffer>& call, VkCommandBuffer commands, VkBuffer src, VkBuffer dst,
                            uint32_t count, const VkBufferCopy* regions) {
  call.next(commands, src, dst, count, regions);
  describeBufferCopy(call, regions, count);
}

void hooks::vkCmdCopyBuffer2KHR(Call<PFN_vkCmdCopyBuffer2KHR>& call, VkCommandBuffer commands,
                                const VkCopyBufferInfo2KHR* info) {
  call.next(commands, info);
  if (info != nullptr) describeBufferCopy(call, info->pRegions, info->regionCount);
}

void hooks::vkCmdCopyImage(Call<PFN_vkCmdCopyImage>& call, VkCommandBuffer commands, VkImage src,
                           VkImageLayout srcLayout, VkImage dst, VkImageLayout dstLayout, uint32_t count,
                           const VkImageCopy* regions) {
  call.next(commands, src, srcLayout, dst, dstLayout, count, regions);
  describeImageTransfer(call, src, regions, count);
}

void hooks::vkCmdCopyImage2KHR(Call<PFN_vkCmdCopyImage2KHR>& call, VkCommandBuffer commands,
                               const VkCopyImageInfo2KHR* info) {
  call.next(commands, info);
  if (info != nullptr) describeImageTransfer(call, info->srcImage, info->pRegions, info->regionCount);
}

void hooks::vkCmdBlitImage(Call<PFN_vkCmdBlitImage>& call, VkCommandBuffer commands, VkImage src,
                           VkImageLayout srcLayout, VkImage dst, VkImageLayout dstLayout, uint32_t count,
                           const VkImageBlit* regions, VkFilter filter) {
  call.next(commands, src, srcLayout, dst, dstLayout, count, regions, filter);
  describeImageTransfer(call, dst, regions, count);
}

void hooks::vkCmdBlitImage2KHR(Call<PFN_vkCmdBlitImage2KHR>& call, VkCommandBuffer commands,
                               const VkBlitImageInfo2KHR* info) {
  call.next(commands, info);
  if (info != nullptr) describeImageTransfer(call, info->dstImage, info->pRegions, info->regionCount);
}

void hooks::vkCmdResolveImage(Call<PFN_vkCmdResolveImage>& call, VkCommandBuffer commands, VkImage src,
                              VkImageLayout srcLayout, VkImage dst, VkImageLayout dstLayout, uint32_t count,
                              const VkImageResolve* regions) {
  call.next(commands, src, srcLayout, dst, dstLayout, count, regions);
  describeImageTransfer(call, dst, regions, count);
}

void hooks::vkCmdResolveImage2KHR(Call<PFN_vkCmdResolveImage2KHR>& call, VkCommandBuffer commands,
                                  const VkResolveImageInfo2KHR* info) {
  call.next(commands, info);
  if (info != nullptr) describeImageTransfer(call, info->dstImage, info->pRegions, info->regionCount);
}

void hooks::vkCmdCopyBufferToImage(Call<PFN_vkCmdCopyBufferToImage>& call, VkCommandBuffer commands, VkBuffer src,
                                   VkImage dst, VkImageLayout dstLayout, uint32_t count,
                                   const VkBufferImageCopy* regions) {
  call.next(commands, src, dst, dstLayout, count, regions);
  describeImageTransfer(call, dst, regions, count);
}

void hooks::vkCmdCopyBufferToImage2KHR(Call<PFN_vkCmdCopyBufferToImage2KHR>& call, VkCommandBuffer commands,
                                       const VkCopyBufferToImageInfo2KHR* info) {
  call.next(commands, info);
  if (info != nullptr) describeImageTransfer(call, info->dstImage, info->pRegions, info->regionCount);
}

void hooks::vkCmdCopyImageToBuffer(Call<PFN_vkCmdCopyImageToBuffer>& call, VkCommandBuffer commands, VkImage src,
                                   VkImageLayout srcLayout, VkBuffer dst, uint32_t count,
                                   const VkBufferImageCopy* regions) {
  call.next(commands, src, srcLayout, dst, count, regions);
  describeImageTransfer(call, src, regions, count);
}

void hooks::vkCmdCopyImageToBuffer2KHR(Call<PFN_vkCmdCopyImageToBuffer2KHR>& call, VkCommandBuffer commands,
                                       const VkCopyImageToBufferInfo2KHR* info) {
  call.next(commands, info);
  if (info != nullptr) describeImageTransfer(call, info->srcImage, info->pRegions, info->regionCount);
}

void hooks::vkCmdClearColorImage(Call<PFN_vkCmdClearColorImage>& call, VkCommandBuffer commands, VkImage dst,
                                 VkImageLayout dstLayout, const VkClearColorValue* value, uint32_t count,
                                 const VkImageSubresourceRange* ranges) {
  call.next(commands, dst, dstLayout, value, count, ranges);
  describeImageTransfer(call, dst, ranges, count);
}

void hooks::vkCmdClearDepthStencilImage(Call<PFN_vkCmdClearDepthStencilImage>& call, VkCommandBuffer commands,
                                        VkImage dst, VkImageLayout dstLayout, const VkClearDepthStencilValue* value,
                                        uint32_t count, const VkImageSubresourceRange* ranges) {
  call.next(commands, dst, dstLayout, value, count, ranges);
  describeImageTransfer(call, dst, ranges, count);
}

}  // namespace strata
