// Binding the memory of sparse resources.
import {
  chained,
  features,
  fits,
  formatFacts,
  has,
  hasAny,
  hasOnly,
  isMultiple,
  limits,
  must,
  on,
  type u32,
} from "@vkstrata/rules";
import { aspectsOf } from "../copies/images";
import { levelSize } from "../copies/regions";
import { checkExternal } from "./binding";
import { bufferRequirements, imageRequirements } from "./driver-facts";
import { typeFlagsOf } from "./memory";
import { PLANES } from "./shared";
import { checkIndex, checkInstance } from "../device-groups/masks";

/** Null if the image has no such aspect that can be bound sparsely. */
declare function sparseRequirements(image: VkImage, aspects: u32): VkSparseImageMemoryRequirements | null;
/** Has no answer where the device has no such image at all. */
declare function sampleCountsOf(
  physicalDevice: VkPhysicalDevice,
  format: VkFormat,
  type: VkImageType,
  tiling: VkImageTiling,
  usage: u32,
): u32;

const suits = (memory: VkDeviceMemory, offset: bigint, needs: VkMemoryRequirements): boolean =>
  has(needs.memoryTypeBits >> (memory.info.memoryTypeIndex & 31), 1) && isMultiple(offset, needs.alignment);

const rangeId = (end: string): string => `VUID-VkSparseMemoryBind-${end}`;

on("VkSparseMemoryBind", ({ size, memory, memoryOffset }) => {
  must("size-01098", size > 0n);
  if (memory === null) return;
  const { allocationSize } = memory.info;
  must("memoryOffset-01101", memoryOffset < allocationSize);
  if (memoryOffset < allocationSize) must("size-01102", fits(memoryOffset, size, allocationSize));
  must("memory-01097", !has(typeFlagsOf(memory.info), VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT));
});

function checkMemory(
  { memory, memoryOffset }: VkSparseMemoryBind,
  needs: VkMemoryRequirements,
  handleTypes: number,
): void {
  if (memory === null) return;
  must(
    rangeId("memory-01096"),
    suits(memory, memoryOffset, needs),
    `${memory} must be of a type in ${needs.memoryTypeBits}, and ${memoryOffset} a multiple of ${needs.alignment}`,
  );
  checkExternal(memory, handleTypes, rangeId("memory-02730"), rangeId("memory-02731"));
}

function checkRange({ resourceOffset, size }: VkSparseMemoryBind, needs: VkMemoryRequirements): void {
  must(rangeId("resourceOffset-01099"), resourceOffset < needs.size);
  if (resourceOffset < needs.size) must(rangeId("size-01100"), fits(resourceOffset, size, needs.size));
}

const handleTypesOf = (image: VkImage): number =>
  chained(image.info, "VkExternalMemoryImageCreateInfo")?.handleTypes ?? 0;

on("VkSparseBufferMemoryBindInfo", ({ buffer, pBinds }) => {
  const needs = bufferRequirements(buffer);
  for (const bind of pBinds) {
    checkMemory(bind, needs, chained(buffer.info, "VkExternalMemoryBufferCreateInfo")?.handleTypes ?? 0);
    checkRange(bind, needs);
  }
});

function checkMetadata(image: VkImage, { resourceOffset, size }: VkSparseMemoryBind): void {
  const metadata = sparseRequirements(image, VK_IMAGE_ASPECT_METADATA_BIT);
  must("pBinds-01103", metadata !== null, `${image} has no metadata`);
  if (metadata === null) return;
  const { imageMipTailOffset, imageMipTailSize, imageMipTailStride, formatProperties } = metadata;
  const tails = has(formatProperties.flags, VK_SPARSE_IMAGE_FORMAT_SINGLE_MIPTAIL_BIT) ? 1 : image.info.arrayLayers;
  const end = imageMipTailOffset + imageMipTailStride * BigInt(tails - 1) + imageMipTailSize;
  must("pBinds-01103", resourceOffset >= imageMipTailOffset && fits(resourceOffset, size, end));
}

on("VkSparseImageOpaqueMemoryBindInfo", ({ image, pBinds }) => {
  const needs = imageRequirements(image, 0);
  for (const bind of pBinds) {
    checkMemory(bind, needs, handleTypesOf(image));
    if (has(bind.flags, VK_SPARSE_MEMORY_BIND_METADATA_BIT)) checkMetadata(image, bind);
    // The offset of a mip tail is a number of the driver's choosing, which may lie beyond the image's size.
    else if (!has(image.info.flags, VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT)) checkRange(bind, needs);
  }
});

const blockId = (end: string): string => `VUID-VkSparseImageMemoryBind-${end}`;

function checkBlocks(image: VkImage, { subresource, offset, extent }: VkSparseImageMemoryBind): void {
  const needs = sparseRequirements(image, subresource.aspectMask);
  if (needs === null) return;
  for (const [axis, along, offsetId, extentId] of [
    ["x", "width", "offset-01107", "extent-01108"],
    ["y", "height", "offset-01109", "extent-01110"],
    ["z", "depth", "offset-01111", "extent-01112"],
  ] as const) {
    const block = needs.formatProperties.imageGranularity[along];
    const size = levelSize(image.info, subresource, along);
    must(blockId(offsetId), isMultiple(offset[axis], block));
    must(blockId(extentId), isMultiple(extent[along], block) || offset[axis] + extent[along] === size);
  }
}

on("VkSparseImageMemoryBindInfo", ({ image, pBinds }) => {
  const { flags, format, mipLevels, arrayLayers } = image.info;
  must("image-02901", has(flags, VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT));
  if (!has(flags, VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT)) return;
  const aspects = aspectsOf(format) | (formatFacts(format).planeCount > 1 ? PLANES : 0);
  const needs = imageRequirements(image, 0);
  for (const bind of pBinds) {
    const { aspectMask, mipLevel, arrayLayer } = bind.subresource;
    must("subresource-01722", mipLevel < mipLevels);
    must("subresource-01723", arrayLayer < arrayLayers);
    must(
      blockId("subresource-01106"),
      hasOnly(aspectMask, aspects),
      `${aspectMask} has an aspect that ${format} lacks`,
    );
    if (mipLevel < mipLevels) checkBlocks(image, bind);
    const { memory, memoryOffset } = bind;
    if (memory === null) continue;
    must(
      blockId("memory-01105"),
      suits(memory, memoryOffset, needs) && memoryOffset < memory.info.allocationSize,
      `${memory} must be of a type in ${needs.memoryTypeBits}, and ${memoryOffset} a multiple of ${needs.alignment} within it`,
    );
    checkExternal(memory, handleTypesOf(image), blockId("memory-02732"), blockId("memory-02733"));
  }
});

on("VkBindSparseInfo", (batch) => {
  const group = chained(batch, "VkDeviceGroupBindSparseInfo");
  if (group === null) return;
  for (const index of [group.resourceDeviceIndex, group.memoryDeviceIndex])
    checkIndex("VUID-VkDeviceGroupBindSparseInfo-resourceDeviceIndex-01118", index);
  for (const resources of [batch.pBufferBinds, batch.pImageOpaqueBinds, batch.pImageBinds]) {
    for (const { pBinds } of resources) {
      for (const { memory } of pBinds) {
        if (memory !== null)
          checkInstance("VUID-VkDeviceGroupBindSparseInfo-memoryDeviceIndex-01119", memory, group.memoryDeviceIndex);
      }
    }
  }
});

// What other resources take of the address space is not counted.
on("vkCreateBuffer", ({ pCreateInfo: { flags, size } }) => {
  if (has(flags, VK_BUFFER_CREATE_SPARSE_BINDING_BIT) && features.sparseBinding)
    must("flags-00911", size <= limits.sparseAddressSpaceSize);
});

function checkSamples(
  id: string,
  physicalDevice: VkPhysicalDevice,
  asked: Omit<VkPhysicalDeviceSparseImageFormatInfo2, "sType" | "pNext">,
): void {
  const { format, type, tiling, usage, samples } = asked;
  must(
    id,
    hasAny(sampleCountsOf(physicalDevice, format, type, tiling, usage), samples),
    `the device has no such image with ${samples}`,
  );
}

on("vkGetPhysicalDeviceSparseImageFormatProperties", (call) =>
  checkSamples("samples-01094", call.physicalDevice, call),
);
on("vkGetPhysicalDeviceSparseImageFormatProperties2", ({ physicalDevice, pFormatInfo }) =>
  checkSamples("VUID-VkPhysicalDeviceSparseImageFormatInfo2-samples-01095", physicalDevice, pFormatInfo),
);
