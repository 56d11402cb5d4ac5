import { has, hasAny, must, on } from "@vkstrata/rules";
import { DEPTH_AND_STENCIL, PLANES } from "../resources/shared";

on("VkImageSubresourceLayers", ({ aspectMask, layerCount }) => {
  if (has(aspectMask, VK_IMAGE_ASPECT_COLOR_BIT)) must("aspectMask-00167", !hasAny(aspectMask, DEPTH_AND_STENCIL));
  must("aspectMask-00168", !has(aspectMask, VK_IMAGE_ASPECT_METADATA_BIT));
  must("layerCount-01700", layerCount > 0);
});

on("VkImageSubresourceRange", ({ aspectMask, levelCount, layerCount }) => {
  if (has(aspectMask, VK_IMAGE_ASPECT_COLOR_BIT)) must("aspectMask-01670", !hasAny(aspectMask, PLANES));
  must("levelCount-01720", levelCount > 0);
  must("layerCount-01721", layerCount > 0);
});
