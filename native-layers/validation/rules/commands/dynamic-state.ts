import { enabled, features, fits, limits, max, must, on } from "@vkstrata/rules";

const INT32_MAX = 0x7fffffff;

function checkDepth(id: string, depth: number): void {
  must(id, (depth >= 0 && depth <= 1) || enabled("VK_EXT_depth_range_unrestricted"), `${depth} must be from 0 to 1`);
}

on("VkViewport", ({ x, y, width, height, minDepth, maxDepth }) => {
  checkDepth("minDepth-02540", minDepth);
  checkDepth("maxDepth-02541", maxDepth);
  // This extension passes viewports of which only the depths count.
  if (enabled("VK_NV_inherited_viewport_scissor")) return;

  const { maxViewportDimensions, viewportBoundsRange } = limits;
  const lowest = viewportBoundsRange[0];
  const highest = viewportBoundsRange[1];
  must("width-01770", width > 0);
  must("width-01771", !(width > maxViewportDimensions[0]));
  must("x-01774", x >= lowest);
  if (width <= maxViewportDimensions[0]) must("x-01232", !(x + width > highest));

  must("height-01772", height > 0 || enabled("VK_KHR_maintenance1"));
  const isHeightAllowed = max(height, -height) <= maxViewportDimensions[1];
  must("height-01773", isHeightAllowed, `the magnitude of ${height} must be at most ${maxViewportDimensions[1]}`);
  must("y-01775", y >= lowest);
  must("y-01776", !(y > highest));
  if (!isHeightAllowed || !(y >= lowest && y <= highest)) return;
  must("y-01233", y + height <= highest);
  must("y-01777", y + height >= lowest);
});

function checkScissors(scissors: readonly VkRect2D[], originId: string, widthId: string, heightId: string): void {
  for (const { offset, extent } of scissors) {
    must(originId, offset.x >= 0 && offset.y >= 0);
    must(widthId, offset.x + extent.width <= INT32_MAX);
    must(heightId, offset.y + extent.height <= INT32_MAX);
  }
}

function checkSlots(first: number, count: number, rangeId: string, firstId: string, countId: string): void {
  if (features.multiViewport) {
    must(rangeId, fits(first, count, limits.maxViewports));
  } else {
    must(firstId, first === 0, `${first} must be 0 without the feature multiViewport`);
    must(countId, count === 1, `${count} must be 1 without the feature multiViewport`);
  }
}

function checkCount(count: number, rangeId: string, singleId: string): void {
  if (features.multiViewport) must(rangeId, count <= limits.maxViewports);
  else must(singleId, count === 1, `${count} must be 1 without the feature multiViewport`);
}

on("vkCmdSetViewport", ({ firstViewport, viewportCount }) => {
  checkSlots(firstViewport, viewportCount, "firstViewport-01223", "firstViewport-01224", "viewportCount-01225");
});

on("vkCmdSetViewportWithCount", ({ viewportCount }) => {
  checkCount(viewportCount, "viewportCount-03394", "viewportCount-03395");
});

on("vkCmdSetScissor", ({ firstScissor, scissorCount, pScissors }) => {
  checkSlots(firstScissor, scissorCount, "firstScissor-00592", "firstScissor-00593", "scissorCount-00594");
  checkScissors(pScissors, "x-00595", "offset-00596", "offset-00597");
});

on("vkCmdSetScissorWithCount", ({ scissorCount, pScissors }) => {
  checkCount(scissorCount, "scissorCount-03397", "scissorCount-03398");
  checkScissors(pScissors, "x-03399", "offset-03400", "offset-03401");
});

on("vkCmdSetLineWidth", ({ lineWidth }) => {
  must("lineWidth-00788", lineWidth === 1 || features.wideLines);
});

on("vkCmdSetDepthBias", ({ depthBiasClamp }) => {
  must("depthBiasClamp-00790", depthBiasClamp === 0 || features.depthBiasClamp);
});

on("vkCmdSetDepthBounds", ({ minDepthBounds, maxDepthBounds }) => {
  checkDepth("minDepthBounds-02508", minDepthBounds);
  checkDepth("maxDepthBounds-02509", maxDepthBounds);
});

on("vkCmdSetDeviceMask", ({ deviceMask }) => {
  must("deviceMask-00109", deviceMask !== 0);
});
