// The stage and access masks that the newer barriers carry themselves.
import { must, on, target } from "@vkstrata/rules";
import { checkAccessMask2 } from "./accesses";
import { transfers, usesDestination, usesSource } from "./ownership";
import { checkStageMask2, hasHost } from "./stages";

on(["VkMemoryBarrier2", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier2"], ({ srcStageMask, dstStageMask }) => {
  checkStageMask2(srcStageMask, "srcStageMask");
  checkStageMask2(dstStageMask, "dstStageMask");
});

on("VkMemoryBarrier2", ({ srcStageMask, srcAccessMask, dstStageMask, dstAccessMask }) => {
  checkAccessMask2(srcAccessMask, srcStageMask, "srcAccessMask");
  checkAccessMask2(dstAccessMask, dstStageMask, "dstAccessMask");
});

on(["VkBufferMemoryBarrier2", "VkImageMemoryBarrier2"], (barrier) => {
  const { srcStageMask, srcAccessMask, dstStageMask, dstAccessMask } = barrier;
  if (usesSource(barrier)) checkAccessMask2(srcAccessMask, srcStageMask, "srcAccessMask");
  if (usesDestination(barrier)) checkAccessMask2(dstAccessMask, dstStageMask, "dstAccessMask");
  if (!hasHost(srcStageMask | dstStageMask)) return;
  must(
    target === "VkBufferMemoryBarrier2" ? "srcStageMask-03851" : "srcStageMask-03854",
    !transfers(barrier),
    `${barrier.srcQueueFamilyIndex} and ${barrier.dstQueueFamilyIndex} must be equal in a barrier with the host stage`,
  );
});
