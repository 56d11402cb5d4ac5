import { advice, chained, has, on, onCreated, should } from "@vkstrata/rules";
import { MOBILE } from "./terms";

const commandBufferReset = advice({
  id: "BP-command-buffer-reset",
  code: 1,
  summary:
    "A command pool lets its buffers be reset one by one, so the driver cannot hand out their memory from a single block.",
  fix: "Leave out RESET_COMMAND_BUFFER_BIT, keep a pool for each frame in flight, and call vkResetCommandPool.",
});

onCreated("VkCommandPoolCreateInfo", ({ flags }) => {
  should(commandBufferReset, !has(flags, VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT));
});

const simultaneousUse = advice({
  id: "BP-command-buffer-simultaneous-use",
  code: 2,
  summary: "A command buffer is begun for simultaneous use, so the driver may have to copy it at each submission.",
  fix: "Record a buffer for each frame in flight, and leave out SIMULTANEOUS_USE_BIT.",
});

on("VkCommandBufferBeginInfo", ({ flags }) => {
  should(simultaneousUse, !has(flags, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT));
});

const robustBufferAccess = advice({
  id: "BP-robust-buffer-access",
  only: MOBILE,
  summary: "The device has robustBufferAccess on, which adds a bounds check to each buffer access in a shader.",
  fix: "Turn it on only while debugging, or for shaders that you do not trust.",
});

onCreated("VkDeviceCreateInfo", (info) => {
  const asked = info.pEnabledFeatures ?? chained(info, "VkPhysicalDeviceFeatures2")?.features;
  should(robustBufferAccess, !asked?.robustBufferAccess, { message: "the feature robustBufferAccess is turned on" });
});

const doubleBuffering = advice({
  id: "BP-double-buffered-vsync",
  only: MOBILE,
  summary: "A FIFO swapchain asks for fewer than three images, so one late frame halves the frame rate.",
  fix: "Ask for three images, unless every frame is sure to be on time.",
});

onCreated("VkSwapchainCreateInfoKHR", ({ presentMode, minImageCount }) => {
  if (presentMode === VK_PRESENT_MODE_FIFO_KHR) should(doubleBuffering, minImageCount >= 3);
});
