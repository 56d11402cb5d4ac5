// The area that a pass renders to, which a device group can give for each device.
import { chained, fits, limits, must, on } from "@vkstrata/rules";

type Begin = VkRenderPassBeginInfo | VkRenderingInfo;

export const hasDeviceAreas = (begin: Begin): boolean =>
  (chained(begin, "VkDeviceGroupRenderPassBeginInfo")?.deviceRenderAreaCount ?? 0) > 0;

export function checkOrigin({ offset }: VkRect2D, [xId, yId]: string[]): void {
  must(xId, offset.x >= 0);
  must(yId, offset.y >= 0);
}

export function checkEnd({ offset, extent }: VkRect2D, width: number, height: number, [xId, yId]: string[]): void {
  must(xId, fits(offset.x, extent.width, width));
  must(yId, fits(offset.y, extent.height, height));
}

/** Each area that counts must end within this size. */
export function checkAreas(begin: Begin, width: number, height: number, ids: string[], deviceIds: string[]): void {
  const group = chained(begin, "VkDeviceGroupRenderPassBeginInfo");
  if (group === null || group.deviceRenderAreaCount === 0) return checkEnd(begin.renderArea, width, height, ids);
  for (const area of group.pDeviceRenderAreas) checkEnd(area, width, height, deviceIds);
}

on("VkDeviceGroupRenderPassBeginInfo", ({ deviceMask, pDeviceRenderAreas }) => {
  must("deviceMask-00906", deviceMask !== 0);
  for (const area of pDeviceRenderAreas) {
    checkOrigin(area, ["offset-06166", "offset-06167"]);
    checkEnd(area, limits.maxFramebufferWidth, limits.maxFramebufferHeight, ["offset-06168", "offset-06169"]);
  }
});
