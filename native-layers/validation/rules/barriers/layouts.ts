// The layouts of an image barrier against the image's usage.
import { features, hasAny, max, must, oneOf } from "@vkstrata/rules";
import { stencilUsageOf } from "../resources/shared";
import { transfers } from "./ownership";

export type ImageBarrier = VkImageMemoryBarrier | VkImageMemoryBarrier2;

const COLOR = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
const DEPTH_STENCIL = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
const SHADER_READ = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;

/** An image needs one of these usages to enter or leave the layout. */
const COMMON_LAYOUTS = [
  ["oldLayout-01208", VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, COLOR],
  ["oldLayout-01209", VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL, DEPTH_STENCIL],
  ["oldLayout-01210", VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL, DEPTH_STENCIL],
  ["oldLayout-01211", VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, SHADER_READ],
  ["oldLayout-01212", VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_IMAGE_USAGE_TRANSFER_SRC_BIT],
  ["oldLayout-01213", VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_USAGE_TRANSFER_DST_BIT],
] as const;

/** The same for those added after Vulkan 1.0, whose values lie above all of its own. */
const LATER_LAYOUTS = [
  ["oldLayout-01658", VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL, DEPTH_STENCIL],
  ["oldLayout-01659", VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL, DEPTH_STENCIL],
  ["srcQueueFamilyIndex-04065", VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL, DEPTH_STENCIL | SHADER_READ],
  ["srcQueueFamilyIndex-04066", VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL, DEPTH_STENCIL],
  ["srcQueueFamilyIndex-04067", VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL, DEPTH_STENCIL | SHADER_READ],
  ["srcQueueFamilyIndex-04068", VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL, DEPTH_STENCIL],
  ["srcQueueFamilyIndex-03938", VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL, COLOR | DEPTH_STENCIL],
  ["srcQueueFamilyIndex-03939", VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL, DEPTH_STENCIL | SHADER_READ],
] as const;

function checkGenericLayout(id: string, layout: number): void {
  if (oneOf(layout, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL))
    must(id, features.synchronization2, `${layout} needs the feature synchronization2`);
}

export function checkLayouts(barrier: ImageBarrier, info: VkImageCreateInfo): void {
  const { oldLayout, newLayout } = barrier;
  const hasLaterLayout = max(oldLayout, newLayout) > VK_IMAGE_LAYOUT_PREINITIALIZED;
  if (hasLaterLayout) {
    checkGenericLayout("synchronization2-07793", oldLayout);
    checkGenericLayout("synchronization2-07794", newLayout);
  }
  // With synchronization2, equal layouts are ignored even in a transfer of ownership.
  if (oldLayout === newLayout && (!transfers(barrier) || features.synchronization2)) return;

  const checkUsage = (id: string, layout: number, needed: number): void => {
    if (!oneOf(layout, oldLayout, newLayout) || hasAny(info.usage, needed)) return;
    must(id, hasAny(stencilUsageOf(info), needed), `${info.usage} must include any of ${needed} for ${layout}`);
  };
  must("newLayout-01198", !oneOf(newLayout, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_PREINITIALIZED));
  for (const [id, layout, needed] of COMMON_LAYOUTS) checkUsage(id, layout, needed);
  if (hasLaterLayout) for (const [id, layout, needed] of LATER_LAYOUTS) checkUsage(id, layout, needed);
}
