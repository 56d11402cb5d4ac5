import { features, fits, formatFacts, has, hasAny, must, on, oneOf, target } from "@vkstrata/rules";
import { DEPTH_AND_STENCIL, PLANES } from "../resources/shared";
import { checkLayouts } from "./layouts";
import { checkConcurrent, checkTransfer } from "./ownership";
import { hasHost } from "./stages";

function checkRange(range: VkImageSubresourceRange, { mipLevels, arrayLayers }: VkImageCreateInfo): void {
  const { baseMipLevel, levelCount, baseArrayLayer, layerCount } = range;
  must("subresourceRange-01486", baseMipLevel < mipLevels);
  if (baseMipLevel < mipLevels && levelCount !== VK_REMAINING_MIP_LEVELS)
    must("subresourceRange-01724", fits(baseMipLevel, levelCount, mipLevels));
  must("subresourceRange-01488", baseArrayLayer < arrayLayers);
  if (baseArrayLayer < arrayLayers && layerCount !== VK_REMAINING_ARRAY_LAYERS)
    must("subresourceRange-01725", fits(baseArrayLayer, layerCount, arrayLayers));
}

function checkAspects(aspectMask: number, { format, flags }: VkImageCreateInfo): void {
  const facts = formatFacts(format);
  if (facts.isColor) {
    if (aspectMask === VK_IMAGE_ASPECT_COLOR_BIT) return;
    if (facts.planeCount === 1 || !has(flags, VK_IMAGE_CREATE_DISJOINT_BIT)) {
      must("image-01671", false, `${aspectMask} must be VK_IMAGE_ASPECT_COLOR_BIT for ${format}`);
      return;
    }
    must("image-01672", hasAny(aspectMask, VK_IMAGE_ASPECT_COLOR_BIT | PLANES));
    if (facts.planeCount === 2) must("image-01673", !has(aspectMask, VK_IMAGE_ASPECT_PLANE_2_BIT));
  } else if (!has(aspectMask, DEPTH_AND_STENCIL) && facts.depthBits > 0 && facts.stencilBits > 0) {
    if (features.separateDepthStencilLayouts) must("image-03319", hasAny(aspectMask, DEPTH_AND_STENCIL));
    else must("image-03320", false, `${aspectMask} must have depth and stencil without separateDepthStencilLayouts`);
  }
}

// One rule, so that the image is looked up once.
on(["VkImageMemoryBarrier", "VkImageMemoryBarrier2"], (barrier) => {
  const { info } = barrier.image;
  checkLayouts(barrier, info);
  checkRange(barrier.subresourceRange, info);
  checkTransfer(barrier, info.sharingMode, { exclusive: "image-04072", external: "srcQueueFamilyIndex-04070" });
  if (target === "VkImageMemoryBarrier")
    checkConcurrent(barrier, info.sharingMode, { external: "image-04071", internal: "synchronization2-03857" });
  // Last, since an unknown format ends the rule.
  checkAspects(barrier.subresourceRange.aspectMask, info);
});

on("VkImageMemoryBarrier2", ({ srcStageMask, oldLayout, newLayout }) => {
  if (!hasHost(srcStageMask) || oldLayout === newLayout) return;
  must(
    "srcStageMask-03855",
    oneOf(oldLayout, VK_IMAGE_LAYOUT_PREINITIALIZED, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL),
    `${oldLayout} is no layout in which the host can use an image, yet ${srcStageMask} has the host stage`,
  );
});
