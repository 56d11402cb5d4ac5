// Whether a command reads what it writes.
import { hasAny, max, min, must } from "@vkstrata/rules";

/** A region is compared with this many on each side, so that the cost stays linear in their number. */
const REACH = 64;

export const spansMeet = <Value extends number | bigint>(
  from: Value,
  to: Value,
  otherFrom: Value,
  otherTo: Value,
): boolean => max(from, otherFrom) < min(to, otherTo);

export const subresourcesMeet = (a: VkImageSubresourceLayers, b: VkImageSubresourceLayers): boolean =>
  a.mipLevel === b.mipLevel &&
  hasAny(a.aspectMask, b.aspectMask) &&
  spansMeet(a.baseArrayLayer, a.baseArrayLayer + a.layerCount, b.baseArrayLayer, b.baseArrayLayer + b.layerCount);

/** For a command whose source and destination are one object. Reports the first pair only. */
export function checkOverlap<Region>(
  id: string,
  regions: readonly Region[],
  meet: (read: Region, written: Region) => boolean,
): void {
  for (const [index, read] of regions.entries()) {
    for (let other = max(index - REACH, 0); other < min(index + REACH + 1, regions.length); other++) {
      const written = regions[other];
      const overlaps = meet(read, written);
      must(id, !overlaps, `the source of ${read} must not overlap the destination of ${written}`);
      if (overlaps) return;
    }
  }
}
