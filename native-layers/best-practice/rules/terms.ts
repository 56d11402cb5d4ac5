import { formatFacts, has, hasAny, max } from "@vkstrata/rules";

/** For the `only` of advice. Advice without one holds for every GPU. */
export const MOBILE = { profile: ["mobile", "all"] } as const;
export const DESKTOP = { profile: ["desktop", "all"] } as const;

export const isTransient = (usage: VkImageUsageFlags): boolean => has(usage, VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT);

export const isRenderTarget = (usage: VkImageUsageFlags): boolean =>
  hasAny(usage, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);

export const bytesOf = (format: VkFormat, { width, height }: VkExtent2D, copies: number): number =>
  formatFacts(format).blockSize * width * height * max(copies, 1);
