import { bitCount, chained, formatFacts, hasAny, must, on } from "@vkstrata/rules";
import { DEPTH_AND_STENCIL, isDisjoint, isPlaneOf } from "./shared";

on("vkGetImageSubresourceLayout", ({ image, pSubresource: { aspectMask, mipLevel, arrayLayer } }) => {
  const { tiling, format, mipLevels, arrayLayers } = image.info;
  must("image-07789", tiling === VK_IMAGE_TILING_LINEAR);
  must("mipLevel-01716", mipLevel < mipLevels);
  must("arrayLayer-01717", arrayLayer < arrayLayers);
  must("aspectMask-00997", bitCount(aspectMask) === 1);
  if (bitCount(aspectMask) !== 1) return;

  const { planeCount, depthBits, stencilBits } = formatFacts(format);
  const isDepthOrStencil = hasAny(aspectMask, DEPTH_AND_STENCIL);
  // Read literally, 04462 and 04463 forbid every aspect of a format that has both.
  if (depthBits > 0 && stencilBits > 0)
    must("format-04462", isDepthOrStencil, `${aspectMask} is no aspect of ${format}`);
  else if (depthBits > 0) must("format-04462", aspectMask === VK_IMAGE_ASPECT_DEPTH_BIT);
  else if (stencilBits > 0) must("format-04463", aspectMask === VK_IMAGE_ASPECT_STENCIL_BIT);
  else if (isDepthOrStencil) must("format-04464", false, `${aspectMask} is no aspect of ${format}`);
  else if (planeCount === 1) must("format-04461", aspectMask === VK_IMAGE_ASPECT_COLOR_BIT);
  else if (planeCount === 2)
    must("format-01581", isPlaneOf(aspectMask, format), `${aspectMask} is no plane of ${format}`);
  else must("format-01582", isPlaneOf(aspectMask, format), `${aspectMask} is no plane of ${format}`);
});

on("vkGetImageMemoryRequirements", ({ image }) => must("image-01588", !isDisjoint(image.info)));

on("VkImageMemoryRequirementsInfo2", (query) => {
  const { info } = query.image;
  const plane = chained(query, "VkImagePlaneMemoryRequirementsInfo");
  const isPlanar = formatFacts(info.format).planeCount > 1;
  if (isDisjoint(info) && isPlanar) must("image-01589", plane !== null);
  if (!plane) return;
  must("image-01590", isDisjoint(info));
  must("image-01591", isPlanar);
  if (!isPlanar) return;
  must(
    "VUID-VkImagePlaneMemoryRequirementsInfo-planeAspect-02281",
    isPlaneOf(plane.planeAspect, info.format),
    `${plane.planeAspect} is no plane of ${info.format}`,
  );
});

on("VkDeviceImageMemoryRequirements", ({ pCreateInfo, planeAspect }) => {
  const { format } = pCreateInfo;
  must("pCreateInfo-06416", chained(pCreateInfo, "VkImageSwapchainCreateInfoKHR") === null);
  if (!isDisjoint(pCreateInfo) || formatFacts(format).planeCount === 1) return;
  must("pCreateInfo-06417", planeAspect !== 0);
  if (planeAspect !== 0)
    must("pCreateInfo-06419", isPlaneOf(planeAspect, format), `${planeAspect} is no plane of ${format}`);
});
