// Binding an image in pieces: by plane, or by rectangle across a device group.
import { chained, fits, formatFacts, isMultiple, max, min, must, on } from "@vkstrata/rules";
import { spansMeet } from "../copies/overlap";
import { planeOf } from "./binding";
import { isDisjoint, physicalDeviceCount } from "./shared";

/** Of its first aspect, were it sparse. */
declare function sparseBlockOf(info: VkImageCreateInfo): VkExtent3D;

/** A bind is compared with this many on each side, so that the cost stays linear in their number. */
const REACH = 64;

on("vkBindImageMemory2", ({ pBindInfos }) => {
  for (const [index, bind] of pBindInfos.entries()) {
    const { image } = bind;
    let planes = 0;
    for (let nth = max(index - REACH, 0); nth < min(index + REACH + 1, pBindInfos.length); nth++) {
      const other = pBindInfos[nth];
      if (other.image !== image) continue;
      planes += 1;
      if (nth < index)
        must("pBindInfos-04006", planeOf(other) !== planeOf(bind), `${image} is bound twice in this call`);
    }
    if (planeOf(bind) === 0 || !isDisjoint(image.info) || pBindInfos.length > REACH) continue;
    const { planeCount } = formatFacts(image.info.format);
    must("pBindInfos-02858", planes >= planeCount, `this call must bind each plane of ${image}`);
  }
});

const meet = (a: VkRect2D, b: VkRect2D): boolean =>
  spansMeet(a.offset.x, a.offset.x + a.extent.width, b.offset.x, b.offset.x + b.extent.width) &&
  spansMeet(a.offset.y, a.offset.y + a.extent.height, b.offset.y, b.offset.y + b.extent.height);

const groupId = (end: string): string => `VUID-VkBindImageMemoryDeviceGroupInfo-${end}`;

on("VkBindImageMemoryInfo", (bind) => {
  const group = chained(bind, "VkBindImageMemoryDeviceGroupInfo");
  if (group === null) return;
  const regions = group.pSplitInstanceBindRegions;
  const devices = physicalDeviceCount();
  if (regions.length !== devices * devices) return;
  const { width, height } = bind.image.info.extent;
  for (const { offset, extent } of regions) {
    const isInside =
      offset.x >= 0 && offset.y >= 0 && fits(offset.x, extent.width, width) && fits(offset.y, extent.height, height);
    must("pNext-01628", isInside);
    if (!isInside) return;
  }

  // Each instance of the image has one region for each instance of the memory.
  for (let instance = 0; instance < devices; instance++) {
    let area = 0n;
    for (let nth = 0; nth < devices; nth++) {
      const region = regions[instance * devices + nth];
      area += BigInt(region.extent.width) * BigInt(region.extent.height);
      for (let before = 0; before < nth; before++) {
        const other = regions[instance * devices + before];
        must(groupId("pSplitInstanceBindRegions-01637"), !meet(region, other), `${region} must not overlap ${other}`);
      }
    }
    must(
      "pNext-01629",
      area >= BigInt(width) * BigInt(height),
      `the regions of an instance must cover all of ${bind.image}`,
    );
  }

  const block = sparseBlockOf(bind.image.info);
  for (const { offset, extent } of regions) {
    must(groupId("offset-01638"), isMultiple(offset.x, block.width));
    must(groupId("offset-01639"), isMultiple(offset.y, block.height));
    must(groupId("extent-01640"), isMultiple(extent.width, block.width) || offset.x + extent.width === width);
    must(groupId("extent-01641"), isMultiple(extent.height, block.height) || offset.y + extent.height === height);
  }
});
