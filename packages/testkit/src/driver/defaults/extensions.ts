import type { Extension, VulkanObject } from "@vkstrata/model";
import type { TestDriverPreset } from "../config";

/** Beside those that became core. A name that the registry lacks is passed over. */
const DEFAULT_EXTENSIONS = new Set([
  "VK_KHR_surface",
  "VK_KHR_get_surface_capabilities2",
  "VK_EXT_headless_surface",
  "VK_KHR_xcb_surface",
  "VK_KHR_xlib_surface",
  "VK_KHR_wayland_surface",
  "VK_EXT_debug_report",
  "VK_EXT_debug_utils",
  "VK_KHR_swapchain",
  "VK_AMD_buffer_marker",
  "VK_NV_device_diagnostic_checkpoints",
  "VK_EXT_device_fault",
  "VK_KHR_performance_query",
  "VK_EXT_calibrated_timestamps",
  "VK_KHR_calibrated_timestamps",
]);

/** It takes abilities away, and a program must enable it wherever it is offered. */
const ONLY_BY_NAME = "VK_KHR_portability_subset";

export function presetExtensions(
  vk: VulkanObject,
  preset: TestDriverPreset,
  level: "instance" | "device",
): Extension[] {
  if (preset === "minimal") return [];
  const all = Object.values(vk.extensions).filter((extension) => extension[level] && extension.name !== ONLY_BY_NAME);
  if (preset === "everything") return all;
  return all.filter(({ name, promotedTo }) => DEFAULT_EXTENSIONS.has(name) || promotedTo?.startsWith("VK_VERSION_"));
}
