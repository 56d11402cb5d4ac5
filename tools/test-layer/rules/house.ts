// Each part of the rule language, on calls that nothing else in the tests makes: they have 4,000 and more as a mark.
import {
  ceilDiv,
  chained,
  enabled,
  features,
  fits,
  floorDiv,
  formatFacts,
  formatFeatures,
  has,
  limits,
  max,
  must,
  on,
  oneOf,
  properties,
  queueFamily,
  target,
  type u32,
} from "@vkstrata/rules";
import { isMarked, MARK, sum } from "./helpers";

declare function isOdd(value: u32): boolean;

on("VkImageCreateInfo", ({ extent, format, usage, tiling }) => {
  if (!isMarked(extent.width)) return;
  must("HOUSE-size", max(extent.width, extent.height) <= 4096);
  must("HOUSE-usage", has(usage, VK_IMAGE_USAGE_SAMPLED_BIT) && !has(usage, VK_IMAGE_USAGE_STORAGE_BIT));
  must("HOUSE-tiling", oneOf(tiling, VK_IMAGE_TILING_OPTIMAL), `{${tiling}} is "slow"`);
  must("HOUSE-blocks", ceilDiv(extent.width, formatFacts(format).blockWidth) > 1001);
  must("HOUSE-format", has(formatFeatures(format).optimalTilingFeatures, VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_BIT));
});

on(["VkBufferCopy", "VkBufferCopy2"], ({ srcOffset, dstOffset, size }) => {
  if (size < MARK) return;
  must(`HOUSE-fits-${target}`, fits(srcOffset, size, 1n << 20n));
  must("HOUSE-product", srcOffset * dstOffset * size < 1n << 100n);
  must("HOUSE-difference", dstOffset - srcOffset >= 0n);
  must("HOUSE-quotient", floorDiv(size, dstOffset) !== size);
});

on("VkSemaphoreCreateInfo", (info) => {
  must("HOUSE-chain", (chained(info, "VkSemaphoreTypeCreateInfo")?.initialValue ?? 0n) !== 4001n);
});

on("VkMemoryAllocateInfo", (info) => {
  if (info.allocationSize !== 4003n) return;
  const core = chained(info, "VkMemoryDedicatedAllocateInfo");
  const vendors = chained(info, "VkDedicatedAllocationMemoryAllocateInfoNV");
  must("HOUSE-fallbacks", (core?.buffer ?? vendors?.buffer ?? null) !== null, "it must be for one buffer");
});

on("VkSemaphoreTypeCreateInfo", ({ initialValue }) => must("HOUSE-chained", initialValue !== 4002n));

on("VkDescriptorPoolCreateInfo", ({ maxSets, pPoolSizes }) => {
  if (!isMarked(maxSets)) return;
  must("HOUSE-sum", sum(pPoolSizes) <= 0xffffffff);
  must("HOUSE-past-the-end", pPoolSizes[1].descriptorCount !== 0);
});

on("VkDescriptorPoolCreateInfo", ({ maxSets, pPoolSizes }) => {
  if (!isMarked(maxSets)) return;
  for (const [index, { type }] of pPoolSizes.entries()) {
    for (let earlier = 0; earlier < index; earlier++) must("HOUSE-repeat", pPoolSizes[earlier].type !== type);
  }
  must(
    "HOUSE-native",
    pPoolSizes.every((size) => !isOdd(size.descriptorCount)),
  );
});

on("vkBeginCommandBuffer", ({ pBeginInfo }) => {
  must("HOUSE-inherited", pBeginInfo.pInheritanceInfo?.subpass !== MARK);
});

on("vkCmdSetLineWidth", ({ lineWidth: factor }) => {
  if (factor < MARK) return;
  must("HOUSE-feature", features.wideLines && features.hostQueryReset);
  must("HOUSE-limit", factor / 2 <= limits.maxImageDimension2D);
  must("HOUSE-property", properties.maxPushDescriptors > 64);
  must("HOUSE-version", enabled("VK_KHR_synchronization2"));
  must("HOUSE-queue", has(queueFamily.queueFlags, VK_QUEUE_GRAPHICS_BIT));
});
