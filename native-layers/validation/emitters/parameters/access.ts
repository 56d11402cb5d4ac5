import { resolveAlias, type Member, type Param, type VulkanObject } from "@vkstrata/model";

/** A value of `Access` in src/threading/claims.h. */
export type Access = "kFree" | "kRead" | "kWrite" | "kWriteWithPool" | "kWriteUnlessExempt" | "kMerge";

/** Where the specification's text says more than vk.xml, or than older releases of it. */
const FROM_THE_TEXT: Record<string, Access> = {
  "VkWriteDescriptorSet.dstSet": "kWriteUnlessExempt",
  "VkCopyDescriptorSet.dstSet": "kWriteUnlessExempt",
  "vkUpdateDescriptorSetWithTemplate.descriptorSet": "kWriteUnlessExempt",
  "vkMergePipelineCaches.dstCache": "kMerge",
  "vkWaitForPresentKHR.swapchain": "kFree",
  "vkWaitForPresent2KHR.swapchain": "kFree",
};

const lockedMembers = new WeakMap<VulkanObject, Map<string, Access>>();

/** vk.xml may mark a struct's member on the command that takes the struct, as in `pCreateInfos[].surface`. */
function membersLockedByCommands(vk: VulkanObject): Map<string, Access> {
  const known = lockedMembers.get(vk);
  if (known) return known;
  const locked = new Map<string, Access>();
  for (const { type, externSync, externSyncPaths } of Object.values(vk.commands).flatMap(({ params }) => params)) {
    for (const path of externSyncPaths) {
      const steps = path.replaceAll("[]", "").split(/->|\./).slice(1);
      const member = steps.pop();
      const owner = steps.reduce(
        (struct, step) => resolveAlias(vk, vk.structs[struct]?.members.find(({ name }) => name === step)?.type ?? ""),
        resolveAlias(vk, type),
      );
      locked.set(`${owner}.${member}`, externSync === "SUBTYPE" ? "kWrite" : "kWriteUnlessExempt");
    }
  }
  lockedMembers.set(vk, locked);
  return locked;
}

/** How a call uses the handle, or the handles, in a parameter or member. `owner` is its command's or struct's name. */
export function accessOf(vk: VulkanObject, owner: string, { name, type, externSync }: Member | Param): Access {
  const key = `${resolveAlias(vk, owner)}.${name}`;
  const stated = FROM_THE_TEXT[key] ?? membersLockedByCommands(vk).get(key);
  if (stated) return stated;
  const isFirstParameter = vk.commands[owner]?.params[0]?.name === name;
  // A program that is newer than the registry may have queues that synchronize themselves.
  if (externSync === "ALWAYS" && type === "VkQueue") return "kWriteUnlessExempt";
  if (externSync === "ALWAYS") return isFirstParameter && type === "VkCommandBuffer" ? "kWriteWithPool" : "kWrite";
  if (externSync === "MAYBE" || (name === "pipelineCache" && owner.startsWith("vkCreate"))) return "kWriteUnlessExempt";
  // Looking these up would cost every call, to catch only a race with their destruction.
  return ["VkInstance", "VkPhysicalDevice", "VkDevice"].includes(type) ? "kFree" : "kRead";
}
