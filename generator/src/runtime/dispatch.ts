import { dependencyNames, type Command, type Extension, type VulkanObject } from "@vkstrata/model";
import type { Emitter } from "../emitter";
import { renderTemplate } from "../template";
import { alternatives, extensionId, OPTIONAL_IN_CORE, sortedByName, versionNumber } from "./extension-facts";

const FILES = ["extensions.h", "extensions.cpp", "commands.h", "commands.cpp", "dispatch_table.h"];

function levelOf({ params, device }: Command): string {
  if (device) return "device";
  const first = params[0]?.type;
  if (first === "VkPhysicalDevice") return "physicalDevice";
  return first === "VkInstance" ? "instance" : "global";
}

function commandRow(vk: VulkanObject, command: Command): object {
  const inFirstVersion = command.extensions.length === 0 && dependencyNames(command.availability).length > 0;
  return {
    name: command.name,
    canonical: command.alias ?? command.name,
    level: levelOf(command),
    version: versionNumber(vk, command.version ?? (inFirstVersion ? "VK_VERSION_1_0" : null)),
    extensions: command.extensions.map(extensionId),
  };
}

function extensionRow(vk: VulkanObject, extension: Extension): object {
  const { name, specVersionValue, device, promotedTo, dependency } = extension;
  const requirements = alternatives(dependency)
    .filter((names) => names.every((each) => vk.versions[each] ?? vk.extensions[each]))
    .map((names) => ({
      version: versionNumber(vk, Object.keys(vk.versions).findLast((each) => names.includes(each)) ?? null),
      extensions: names.filter((each) => vk.extensions[each]).map(extensionId),
    }))
    // A layer that turns an extension on takes the first way that it can, which should add the least.
    .sort((a, b) => a.extensions.length - b.extensions.length);
  return {
    name,
    id: extensionId(name),
    specVersionValue,
    device,
    promotedToVersion: versionNumber(vk, promotedTo),
    optionalInCore: name in OPTIONAL_IN_CORE,
    requirements,
  };
}

/** The tables of commands and extensions, and the struct of the next layer's functions. */
export const dispatch: Emitter = {
  name: "dispatch",
  emit({ vk }) {
    const commands = sortedByName(Object.values(vk.commands));
    const data = {
      commands: commands.map((command) => commandRow(vk, command)),
      extensions: sortedByName(Object.values(vk.extensions)).map((extension) => extensionRow(vk, extension)),
    };
    return FILES.map((file) => ({
      path: `dispatch/${file}`,
      text: renderTemplate(`runtime/dispatch/${file}.hbs`, data),
    }));
  },
};
