import {
  bitWidth,
  chained,
  features,
  formatFacts,
  has,
  hasAny,
  hasOnly,
  limits,
  max,
  must,
  on,
  oneOf,
} from "@vkstrata/rules";
import { imageCreationLimits } from "./driver-facts";
import { checkSharing } from "./shared";

const ATTACHMENT =
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
  VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
  VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
const TRANSIENT = VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
const DEPTH_STENCIL = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;

on("VkImageCreateInfo", (info) => {
  const { imageType, extent, mipLevels, arrayLayers, flags } = info;
  must("format-00943", info.format !== VK_FORMAT_UNDEFINED);
  must("extent-00944", extent.width > 0);
  must("extent-00945", extent.height > 0);
  must("extent-00946", extent.depth > 0);
  must("mipLevels-00947", mipLevels > 0);
  must("arrayLayers-00948", arrayLayers > 0);
  const fullChain = bitWidth(max(extent.width, extent.height, extent.depth, 1));
  must("mipLevels-00958", mipLevels <= fullChain, `${mipLevels} is more than the full chain has: ${fullChain}`);
  if (imageType === VK_IMAGE_TYPE_1D) must("imageType-00956", extent.height <= 1 && extent.depth <= 1);
  if (imageType === VK_IMAGE_TYPE_2D) must("imageType-00957", extent.depth <= 1);
  if (imageType === VK_IMAGE_TYPE_3D) must("imageType-00961", arrayLayers <= 1);
  if (info.samples !== VK_SAMPLE_COUNT_1_BIT) {
    must(
      "samples-02257",
      imageType === VK_IMAGE_TYPE_2D &&
        !has(flags, VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT) &&
        mipLevels <= 1 &&
        info.tiling !== VK_IMAGE_TILING_LINEAR,
    );
  }
  must("initialLayout-00993", oneOf(info.initialLayout, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_PREINITIALIZED));
  if ((chained(info, "VkExternalMemoryImageCreateInfo")?.handleTypes ?? 0) !== 0) {
    must("pNext-01443", info.initialLayout === VK_IMAGE_LAYOUT_UNDEFINED);
  }
  if (info.sharingMode === VK_SHARING_MODE_CONCURRENT) {
    checkSharing(info.queueFamilyIndexCount, info.pQueueFamilyIndices, [
      "sharingMode-00941",
      "sharingMode-00942",
      "sharingMode-01420",
    ]);
  }
});

on("VkImageCreateInfo", ({ usage, extent, samples }) => {
  if (has(usage, TRANSIENT)) {
    must("usage-00963", hasOnly(usage, ATTACHMENT | TRANSIENT));
    must("usage-00966", hasAny(usage, ATTACHMENT));
  }
  if (hasAny(usage, ATTACHMENT | TRANSIENT)) {
    must("usage-00964", extent.width <= limits.maxFramebufferWidth);
    must("usage-00965", extent.height <= limits.maxFramebufferHeight);
  }
  if (has(usage, VK_IMAGE_USAGE_STORAGE_BIT)) {
    must("usage-00968", samples === VK_SAMPLE_COUNT_1_BIT || features.shaderStorageImageMultisample);
  }
});

on("VkImageCreateInfo", (info) => {
  const { usage, format, extent } = info;
  const separate = chained(info, "VkImageStencilUsageCreateInfo");
  if (!separate || formatFacts(format).depthBits === 0 || formatFacts(format).stencilBits === 0) return;
  const { stencilUsage } = separate;
  if (has(usage, DEPTH_STENCIL)) must("format-02795", has(stencilUsage, DEPTH_STENCIL));
  else must("format-02796", !has(stencilUsage, DEPTH_STENCIL));
  if (has(usage, TRANSIENT)) must("format-02797", has(stencilUsage, TRANSIENT));
  else must("format-02798", !has(stencilUsage, TRANSIENT));
  if (has(stencilUsage, VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT)) {
    must("Format-02536", extent.width <= limits.maxFramebufferWidth);
    must("format-02537", extent.height <= limits.maxFramebufferHeight);
  }
  if (has(stencilUsage, VK_IMAGE_USAGE_STORAGE_BIT)) {
    must("format-02538", info.samples === VK_SAMPLE_COUNT_1_BIT || features.shaderStorageImageMultisample);
  }
});

on("VkImageStencilUsageCreateInfo", ({ stencilUsage }) => {
  if (!has(stencilUsage, TRANSIENT)) return;
  must("stencilUsage-02539", hasOnly(stencilUsage, TRANSIENT | DEPTH_STENCIL | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT));
});

on("VkImageCreateInfo", (info) => {
  const { format, extent } = info;
  if (format === VK_FORMAT_UNDEFINED) return;
  const allowed = imageCreationLimits(info);
  must(
    "imageCreateMaxMipLevels-02251",
    allowed !== null,
    `the device has no image of ${format} with ${info.imageType}, ${info.tiling}, ${info.usage} and ${info.flags}`,
  );
  if (!allowed) return;
  must("extent-02252", extent.width <= allowed.maxExtent.width);
  must("extent-02253", extent.height <= allowed.maxExtent.height);
  must("extent-02254", extent.depth <= allowed.maxExtent.depth);
  must("mipLevels-02255", info.mipLevels <= allowed.maxMipLevels);
  must("arrayLayers-02256", info.arrayLayers <= allowed.maxArrayLayers);
  must("samples-02258", hasOnly(info.samples, allowed.sampleCounts));
});
