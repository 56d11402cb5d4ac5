import { join } from "node:path";
import { renderTemplate, type Emitter } from "@vkstrata/generator";
import { resolveAlias, type Command, type Param, type VulkanObject } from "@vkstrata/model";

/** Their hooks are written by hand, since they also free what was allocated from them. */
const POOLS = ["vkDestroyCommandPool", "vkDestroyDescriptorPool"];

/** The handle, or the array of handles, that a command destroys. */
export function destroyedBy({ name, params }: Command, vk: VulkanObject): Param | undefined {
  if (!/^vk(Destroy|Free)/.test(name) || name === "vkDestroyInstance" || POOLS.includes(name)) return undefined;
  return params.findLast(({ type }) => vk.handles[resolveAlias(vk, type)]);
}

/** The hooks that drop an object's name with the object, so that the next owner of its handle does not inherit it. */
export const forgetNames: Emitter = {
  name: "forget-names",
  emit({ vk, projectDirectory }) {
    const commands = Object.values(vk.commands).flatMap((command) => {
      const destroyed = command.alias === null ? destroyedBy(command, vk) : undefined;
      if (!destroyed) return [];
      return {
        ...command,
        objectType: vk.handles[resolveAlias(vk, destroyed.type)]?.type,
        handles: destroyed.pointer ? `${destroyed.name}, ${destroyed.length ?? 1}` : `&${destroyed.name}, 1`,
      };
    });
    const template = join(projectDirectory, "src/strata/modules/names/forget_names.cpp.hbs");
    return [{ path: "modules/forget_names.cpp", text: renderTemplate(template, { commands }) }];
  },
};
