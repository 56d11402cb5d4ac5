// The layouts that copies, blits, resolves and clears need.
#include "layouts/subresources.h"
#include "modules/layouts.h"

namespace strata::layouts {
namespace {

void expectLayers(Entry& entry, VkImage image, VkImageLayout layout, const VkImageSubresourceLayers& layers,
                  const char* id) {
  expectLayout(entry, {image, {layers.aspectMask, layers.mipLevel, 1, layers.baseArrayLayer, layers.layerCount}},
               layout, id);
}

/// One end of a transfer.
struct End {
  VkImage image;
  VkImageLayout layout;
  const char* id;
};

template <typename Region>
auto between(End source, End destination, const Region* regions, uint32_t count) {
  return [=](Entry& entry) {
    for (const Region& region : items(regions, count)) {
      expectLayers(entry, source.image, source.layout, region.srcSubresource, source.id);
      expectLayers(entry, destination.image, destination.layout, region.dstSubresource, destination.id);
    }
  };
}

template <typename Info>
auto between(const Info* info, const char* sourceId, const char* destinationId) {
  const Info given = info != nullptr ? *info : Info{};
  return between({given.srcImage, given.srcImageLayout, sourceId},
                 {given.dstImage, given.dstImageLayout, destinationId}, given.pRegions, given.regionCount);
}

template <typename Region>
auto withBuffer(End end, const Region* regions, uint32_t count) {
  return [=](Entry& entry) {
    for (const Region& region : items(regions, count)) {
      expectLayers(entry, end.image, end.layout, region.imageSubresource, end.id);
    }
  };
}

auto cleared(End end, const VkImageSubresourceRange* ranges, uint32_t count) {
  return [=](Entry& entry) {
    for (const auto& range : items(ranges, count)) expectLayout(entry, {end.image, range}, end.layout, end.id);
  };
}

/// Transfers change no layout, so one with an error leaves no trace.
template <typename Write, typename Function, typename... Parameters>
void transfer(Write write, Call<Function>& call, Parameters... parameters) {
  journal::follow(call, write, [&] { call.next(parameters...); });
}

}  // namespace

void hooks::vkCmdCopyImage(Call<PFN_vkCmdCopyImage>& call, VkCommandBuffer commandBuffer, VkImage srcImage,
                           VkImageLayout srcImageLayout, VkImage dstImage, VkImageLayout dstImageLayout,
                           uint32_t regionCount, const VkImageCopy* pRegions) {
  transfer(between({srcImage, srcImageLayout, "VUID-vkCmdCopyImage-srcImageLayout-00128"},
                   {dstImage, dstImageLayout, "VUID-vkCmdCopyImage-dstImageLayout-00133"}, pRegions, regionCount),
           call, commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions);
}

void hooks::vkCmdBlitImage(Call<PFN_vkCmdBlitImage>& call, VkCommandBuffer commandBuffer, VkImage srcImage,
                           VkImageLayout srcImageLayout, VkImage dstImage, VkImageLayout dstImageLayout,
                           uint32_t regionCount, const VkImageBlit* pRegions, VkFilter filter) {
  transfer(between({srcImage, srcImageLayout, "VUID-vkCmdBlitImage-srcImageLayout-00221"},
                   {dstImage, dstImageLayout, "VUID-vkCmdBlitImage-dstImageLayout-00226"}, pRegions, regionCount),
           call, commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions, filter);
}

void hooks::vkCmdResolveImage(Call<PFN_vkCmdResolveImage>& call, VkCommandBuffer commandBuffer, VkImage srcImage,
                              VkImageLayout srcImageLayout, VkImage dstImage, VkImageLayout dstImageLayout,
                              uint32_t regionCount, const VkImageResolve* pRegions) {
  transfer(between({srcImage, srcImageLayout, "VUID-vkCmdResolveImage-srcImageLayout-00260"},
                   {dstImage, dstImageLayout, "VUID-vkCmdResolveImage-dstImageLayout-00262"}, pRegions, regionCount),
           call, commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions);
}

void hooks::vkCmdCopyBufferToImage(Call<PFN_vkCmdCopyBufferToImage>& call, VkCommandBuffer commandBuffer,
                                   VkBuffer srcBuffer, VkImage dstImage, VkImageLayout dstImageLayout,
                                   uint32_t regionCount, const VkBufferImageCopy* pRegions) {
  transfer(
      withBuffer({dstImage, dstImageLayout, "VUID-vkCmdCopyBufferToImage-dstImageLayout-00180"}, pRegions, regionCount),
      call, commandBuffer, srcBuffer, dstImage, dstImageLayout, regionCount, pRegions);
}

void hooks::vkCmdCopyImageToBuffer(Call<PFN_vkCmdCopyImageToBuffer>& call, VkCommandBuffer commandBuffer,
                                   VkImage srcImage, VkImageLayout srcImageLayout, VkBuffer dstBuffer,
                                   uint32_t regionCount, const VkBufferImageCopy* pRegions) {
  transfer(
      withBuffer({srcImage, srcImageLayout, "VUID-vkCmdCopyImageToBuffer-srcImageLayout-00189"}, pRegions, regionCount),
      call, commandBuffer, srcImage, srcImageLayout, dstBuffer, regionCount, pRegions);
}

void hooks::vkCmdCopyImage2(Call<PFN_vkCmdCopyImage2>& call, VkCommandBuffer commandBuffer,
                            const VkCopyImageInfo2* pCopyImageInfo) {
  transfer(between(pCopyImageInfo, "VUID-VkCopyImageInfo2-srcImageLayout-00128",
                   "VUID-VkCopyImageInfo2-dstImageLayout-00133"),
           call, commandBuffer, pCopyImageInfo);
}

void hooks::vkCmdBlitImage2(Call<PFN_vkCmdBlitImage2>& call, VkCommandBuffer commandBuffer,
                            const VkBlitImageInfo2* pBlitImageInfo) {
  transfer(between(pBlitImageInfo, "VUID-VkBlitImageInfo2-srcImageLayout-00221",
                   "VUID-VkBlitImageInfo2-dstImageLayout-00226"),
           call, commandBuffer, pBlitImageInfo);
}

void hooks::vkCmdResolveImage2(Call<PFN_vkCmdResolveImage2>& call, VkCommandBuffer commandBuffer,
                               const VkResolveImageInfo2* pResolveImageInfo) {
  transfer(between(pResolveImageInfo, "VUID-VkResolveImageInfo2-srcImageLayout-00260",
                   "VUID-VkResolveImageInfo2-dstImageLayout-00262"),
           call, commandBuffer, pResolveImageInfo);
}

void hooks::vkCmdCopyBufferToImage2(Call<PFN_vkCmdCopyBufferToImage2>& call, VkCommandBuffer commandBuffer,
                                    const VkCopyBufferToImageInfo2* pCopyBufferToImageInfo) {
  const auto info = pCopyBufferToImageInfo != nullptr ? *pCopyBufferToImageInfo : VkCopyBufferToImageInfo2{};
  transfer(withBuffer({info.dstImage, info.dstImageLayout, "VUID-VkCopyBufferToImageInfo2-dstImageLayout-00180"},
                      info.pRegions, info.regionCount),
           call, commandBuffer, pCopyBufferToImageInfo);
}

void hooks::vkCmdCopyImageToBuffer2(Call<PFN_vkCmdCopyImageToBuffer2>& call, VkCommandBuffer commandBuffer,
                                    const VkCopyImageToBufferInfo2* pCopyImageToBufferInfo) {
  const auto info = pCopyImageToBufferInfo != nullptr ? *pCopyImageToBufferInfo : VkCopyImageToBufferInfo2{};
  transfer(withBuffer({info.srcImage, info.srcImageLayout, "VUID-VkCopyImageToBufferInfo2-srcImageLayout-00189"},
                      info.pRegions, info.regionCount),
           call, commandBuffer, pCopyImageToBufferInfo);
}

void hooks::vkCmdClearColorImage(Call<PFN_vkCmdClearColorImage>& call, VkCommandBuffer commandBuffer, VkImage image,
                                 VkImageLayout imageLayout, const VkClearColorValue* pColor, uint32_t rangeCount,
                                 const VkImageSubresourceRange* pRanges) {
  transfer(cleared({image, imageLayout, "VUID-vkCmdClearColorImage-imageLayout-00004"}, pRanges, rangeCount), call,
           commandBuffer, image, imageLayout, pColor, rangeCount, pRanges);
}

void hooks::vkCmdClearDepthStencilImage(Call<PFN_vkCmdClearDepthStencilImage>& call, VkCommandBuffer commandBuffer,
                                        VkImage image, VkImageLayout imageLayout,
                                        const VkClearDepthStencilValue* pDepthStencil, uint32_t rangeCount,
                                        const VkImageSubresourceRange* pRanges) {
  transfer(cleared({image, imageLayout, "VUID-vkCmdClearDepthStencilImage-imageLayout-00011"}, pRanges, rangeCount),
           call, commandBuffer, image, imageLayout, pDepthStencil, rangeCount, pRanges);
}

}  // namespace strata::layouts
