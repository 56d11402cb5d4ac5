import { VK } from "@vkstrata/testkit";

export const PROTECTED = {
  driver: { test: { preset: "everything" } },
  features: ["protectedMemory", "drawIndirectCount"],
};

export function protectedBuffer(gpu) {
  const commandPool = gpu.vk.vkCreateCommandPool({ pCreateInfo: { flags: VK.COMMAND_POOL_CREATE_PROTECTED_BIT } });
  return gpu.newCommandBuffer({ commandPool });
}
