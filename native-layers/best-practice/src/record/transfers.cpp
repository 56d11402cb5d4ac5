// Copies, blits, resolves, fills and image clears.
#include "recording.h"

namespace strata::practice {
namespace {

/// Notes one command's work, and what it touches.
class Transfer {
 public:
  explicit Transfer(const CallContext& call) : call_(call), recording_(recordingOf(call)) {
    ++recording_.tallies.work;
    recording_.add(call, Work{kTransfer});
  }

  template <typename Region>
  void betweenImages(VkImage from, VkImage to, const Region* regions, uint32_t count) {
    for (const Region& region : items(regions, count)) {
      touch(from, region.srcSubresource);
      touch(to, region.dstSubresource);
    }
  }

  /// `written` is null if the copy goes to the image.
  template <typename Region>
  void withImage(VkImage image, VkBuffer written, const Region* regions, uint32_t count) {
    for (const Region& region : items(regions, count)) {
      touch(image, region.imageSubresource);
      write(BufferWrite::Source::kUnknown, written, region.bufferOffset, VK_WHOLE_SIZE, {});
    }
  }

  template <typename Region>
  void betweenBuffers(VkBuffer from, VkBuffer to, const Region* regions, uint32_t count) {
    for (const Region& region : items(regions, count)) {
      write(BufferWrite::Source::kBuffer, to, region.dstOffset, region.size, {refTo(call_, from), region.srcOffset});
    }
  }

  void update(VkBuffer to, VkDeviceSize offset, VkDeviceSize size, const void* bytes) {
    constexpr VkDeviceSize kLargestUpdate = 65536;
    std::vector<uint8_t>& data = recording_.data;
    if (bytes == nullptr || size > kLargestUpdate) return;
    if (!write(BufferWrite::Source::kRecording, to, offset, size, {{}, data.size()})) return;
    data.insert(data.end(), static_cast<const uint8_t*>(bytes), static_cast<const uint8_t*>(bytes) + size);
  }

  /// Gives false if the buffer's contents are of no interest.
  bool write(BufferWrite::Source source, VkBuffer to, VkDeviceSize offset, VkDeviceSize size, const BufferPlace& from) {
    constexpr VkBufferUsageFlags kRead = VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;
    if (!recording_.given.indexBufferScanningEnable) return false;
    const Ref<VkBuffer> buffer = refTo(call_, to);
    const auto* tracked = buffer.get();
    if (tracked == nullptr || (usageOf(*tracked) & kRead) == 0 || offset >= tracked->info.size) return false;
    recording_.add(call_, BufferWrite{source, {buffer, offset}, std::min(size, tracked->info.size - offset), from});
    return true;
  }

  void clear(VkImage image, const VkImageSubresourceRange* ranges, uint32_t count) {
    for (const VkImageSubresourceRange& range : items(ranges, count)) {
      use(ImageUse::Kind::kClearCommand,
          {refTo(call_, image), range.baseMipLevel, range.levelCount, range.baseArrayLayer, range.layerCount});
    }
    recording_.renewSets();
  }

 private:
  void touch(VkImage image, const VkImageSubresourceLayers& layers) {
    use(ImageUse::Kind::kOther, {refTo(call_, image), layers.mipLevel, 1, layers.baseArrayLayer, layers.layerCount});
  }

  void use(ImageUse::Kind kind, Subresources range) {
    const auto* image = range.image.get();
    if (image == nullptr) return;
    // Passes see its slices as layers.
    if (image->info.imageType == VK_IMAGE_TYPE_3D) range.layers = VK_REMAINING_ARRAY_LAYERS;
    recording_.add(call_, ImageUse{kind, range});
  }

  const CallContext& call_;
  Recording& recording_;
};

}  // namespace
}  // namespace strata::practice

namespace strata {

using namespace practice;

void hooks::vkCmdCopyBuffer(Call<PFN_vkCmdCopyBuffer>& call, VkCommandBuffer commandBuffer, VkBuffer srcBuffer,
                            VkBuffer dstBuffer, uint32_t regionCount, const VkBufferCopy* pRegions) {
  Transfer(call).betweenBuffers(srcBuffer, dstBuffer, pRegions, regionCount);
  call.next(commandBuffer, srcBuffer, dstBuffer, regionCount, pRegions);
}

void hooks::vkCmdCopyBuffer2(Call<PFN_vkCmdCopyBuffer2>& call, VkCommandBuffer commandBuffer,
                             const VkCopyBufferInfo2* pCopyBufferInfo) {
  if (const auto* info = pCopyBufferInfo) {
    Transfer(call).betweenBuffers(info->srcBuffer, info->dstBuffer, info->pRegions, info->regionCount);
  }
  call.next(commandBuffer, pCopyBufferInfo);
}

void hooks::vkCmdCopyImage(Call<PFN_vkCmdCopyImage>& call, VkCommandBuffer commandBuffer, VkImage srcImage,
                           VkImageLayout srcImageLayout, VkImage dstImage, VkImageLayout dstImageLayout,
                           uint32_t regionCount, const VkImageCopy* pRegions) {
  Transfer(call).betweenImages(srcImage, dstImage, pRegions, regionCount);
  call.next(commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions);
}

void hooks::vkCmdCopyImage2(Call<PFN_vkCmdCopyImage2>& call, VkCommandBuffer commandBuffer,
                            const VkCopyImageInfo2* pCopyImageInfo) {
  if (const auto* info = pCopyImageInfo) {
    Transfer(call).betweenImages(info->srcImage, info->dstImage, info->pRegions, info->regionCount);
  }
  call.next(commandBuffer, pCopyImageInfo);
}

void hooks::vkCmdBlitImage(Call<PFN_vkCmdBlitImage>& call, VkCommandBuffer commandBuffer, VkImage srcImage,
                           VkImageLayout srcImageLayout, VkImage dstImage, VkImageLayout dstImageLayout,
                           uint32_t regionCount, const VkImageBlit* pRegions, VkFilter filter) {
  Transfer(call).betweenImages(srcImage, dstImage, pRegions, regionCount);
  call.next(commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions, filter);
}

void hooks::vkCmdBlitImage2(Call<PFN_vkCmdBlitImage2>& call, VkCommandBuffer commandBuffer,
                            const VkBlitImageInfo2* pBlitImageInfo) {
  if (const auto* info = pBlitImageInfo) {
    Transfer(call).betweenImages(info->srcImage, info->dstImage, info->pRegions, info->regionCount);
  }
  call.next(commandBuffer, pBlitImageInfo);
}

void hooks::vkCmdResolveImage(Call<PFN_vkCmdResolveImage>& call, VkCommandBuffer commandBuffer, VkImage srcImage,
                              VkImageLayout srcImageLayout, VkImage dstImage, VkImageLayout dstImageLayout,
                              uint32_t regionCount, const VkImageResolve* pRegions) {
  Transfer(call).betweenImages(srcImage, dstImage, pRegions, regionCount);
  call.next(commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions);
}

void hooks::vkCmdResolveImage2(Call<PFN_vkCmdResolveImage2>& call, VkCommandBuffer commandBuffer,
                               const VkResolveImageInfo2* pResolveImageInfo) {
  if (const auto* info = pResolveImageInfo) {
    Transfer(call).betweenImages(info->srcImage, info->dstImage, info->pRegions, info->regionCount);
  }
  call.next(commandBuffer, pResolveImageInfo);
}

void hooks::vkCmdCopyBufferToImage(Call<PFN_vkCmdCopyBufferToImage>& call, VkCommandBuffer commandBuffer,
                                   VkBuffer srcBuffer, VkImage dstImage, VkImageLayout dstImageLayout,
                                   uint32_t regionCount, const VkBufferImageCopy* pRegions) {
  Transfer(call).withImage(dstImage, VK_NULL_HANDLE, pRegions, regionCount);
  call.next(commandBuffer, srcBuffer, dstImage, dstImageLayout, regionCount, pRegions);
}

void hooks::vkCmdCopyBufferToImage2(Call<PFN_vkCmdCopyBufferToImage2>& call, VkCommandBuffer commandBuffer,
                                    const VkCopyBufferToImageInfo2* pCopyBufferToImageInfo) {
  if (const auto* info = pCopyBufferToImageInfo) {
    Transfer(call).withImage(info->dstImage, VK_NULL_HANDLE, info->pRegions, info->regionCount);
  }
  call.next(commandBuffer, pCopyBufferToImageInfo);
}

void hooks::vkCmdCopyImageToBuffer(Call<PFN_vkCmdCopyImageToBuffer>& call, VkCommandBuffer commandBuffer,
                                   VkImage srcImage, VkImageLayout srcImageLayout, VkBuffer dstBuffer,
                                   uint32_t regionCount, const VkBufferImageCopy* pRegions) {
  Transfer(call).withImage(srcImage, dstBuffer, pRegions, regionCount);
  call.next(commandBuffer, srcImage, srcImageLayout, dstBuffer, regionCount, pRegions);
}

void hooks::vkCmdCopyImageToBuffer2(Call<PFN_vkCmdCopyImageToBuffer2>& call, VkCommandBuffer commandBuffer,
                                    const VkCopyImageToBufferInfo2* pCopyImageToBufferInfo) {
  if (const auto* info = pCopyImageToBufferInfo) {
    Transfer(call).withImage(info->srcImage, info->dstBuffer, info->pRegions, info->regionCount);
  }
  call.next(commandBuffer, pCopyImageToBufferInfo);
}

void hooks::vkCmdFillBuffer(Call<PFN_vkCmdFillBuffer>& call, VkCommandBuffer commandBuffer, VkBuffer dstBuffer,
                            VkDeviceSize dstOffset, VkDeviceSize size, uint32_t data) {
  Transfer(call).write(BufferWrite::Source::kPattern, dstBuffer, dstOffset, size, {{}, data});
  call.next(commandBuffer, dstBuffer, dstOffset, size, data);
}

void hooks::vkCmdUpdateBuffer(Call<PFN_vkCmdUpdateBuffer>& call, VkCommandBuffer commandBuffer, VkBuffer dstBuffer,
                              VkDeviceSize dstOffset, VkDeviceSize dataSize, const void* pData) {
  Transfer(call).update(dstBuffer, dstOffset, dataSize, pData);
  call.next(commandBuffer, dstBuffer, dstOffset, dataSize, pData);
}

void hooks::vkCmdCopyQueryPoolResults(Call<PFN_vkCmdCopyQueryPoolResults>& call, VkCommandBuffer commandBuffer,
                                      VkQueryPool queryPool, uint32_t firstQuery, uint32_t queryCount,
                                      VkBuffer dstBuffer, VkDeviceSize dstOffset, VkDeviceSize stride,
                                      VkQueryResultFlags flags) {
  Transfer(call).write(BufferWrite::Source::kUnknown, dstBuffer, dstOffset, VK_WHOLE_SIZE, {});
  call.next(commandBuffer, queryPool, firstQuery, queryCount, dstBuffer, dstOffset, stride, flags);
}

void hooks::vkCmdClearColorImage(Call<PFN_vkCmdClearColorImage>& call, VkCommandBuffer commandBuffer, VkImage image,
                                 VkImageLayout imageLayout, const VkClearColorValue* pColor, uint32_t rangeCount,
                                 const VkImageSubresourceRange* pRanges) {
  Transfer(call).clear(image, pRanges, rangeCount);
  call.next(commandBuffer, image, imageLayout, pColor, rangeCount, pRanges);
}

void hooks::vkCmdClearDepthStencilImage(Call<PFN_vkCmdClearDepthStencilImage>& call, VkCommandBuffer commandBuffer,
                                        VkImage image, VkImageLayout imageLayout,
                                        const VkClearDepthStencilValue* pDepthStencil, uint32_t rangeCount,
                                        const VkImageSubresourceRange* pRanges) {
  Transfer(call).clear(image, pRanges, rangeCount);
  call.next(commandBuffer, image, imageLayout, pDepthStencil, rangeCount, pRanges);
}

}  // namespace strata
