import { features, has, must } from "@vkstrata/rules";

export function checkUnprotected(id: string, commandBuffer: VkCommandBuffer): void {
  if (!features.protectedMemory) return;
  const { flags } = commandBuffer.info.commandPool.info;
  must(id, !has(flags, VK_COMMAND_POOL_CREATE_PROTECTED_BIT), `${commandBuffer} must not be from a protected pool`);
}
