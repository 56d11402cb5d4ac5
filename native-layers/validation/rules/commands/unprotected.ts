import { features, has, must } from "@vkstrata/rules";

export const isProtected = (commandBuffer: VkCommandBuffer): boolean =>
  has(commandBuffer.info.commandPool.info.flags, VK_COMMAND_POOL_CREATE_PROTECTED_BIT);

export function checkUnprotected(id: string, commandBuffer: VkCommandBuffer): void {
  if (features.protectedMemory)
    must(id, !isProtected(commandBuffer), `${commandBuffer} must not be from a protected pool`);
}
