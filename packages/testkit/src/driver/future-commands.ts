/**
 * Commands that no registry has, by their first parameter. Each is
 * `VkResult command(Handle handle, uint64_t value, uint64_t* pEcho)`, and stores `value` in `*pEcho`.
 */
export const FUTURE_COMMANDS = {
  instance: "vkFutureInstanceCommandSTRATA",
  physicalDevice: "vkFuturePhysicalDeviceCommandSTRATA",
  device: "vkFutureDeviceCommandSTRATA",
} as const;
