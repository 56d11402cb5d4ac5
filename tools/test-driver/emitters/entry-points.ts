import { join } from "node:path";
import { renderTemplate, type Emitter } from "@vkstrata/generator";
import { resolveAlias, type Command, type Dependency, type VulkanObject } from "@vkstrata/model";
import { createdHandles, defaultBehaviour, handleOf, requiredPointers } from "./default-behaviour";
import { IMPLEMENTED } from "./implemented";

/** They are not recorded and cannot be made to fail, so their implementations are their entry points. */
const LOOKUPS = ["vkGetInstanceProcAddr", "vkGetDeviceProcAddr"];

/** Newer than any registry. The testkit has the same names. */
const FUTURE_COMMANDS = {
  vkFutureInstanceCommandSTRATA: "VK_OBJECT_TYPE_INSTANCE",
  vkFuturePhysicalDeviceCommandSTRATA: "VK_OBJECT_TYPE_PHYSICAL_DEVICE",
  vkFutureDeviceCommandSTRATA: "VK_OBJECT_TYPE_DEVICE",
};

/** An entry point for every command, the table that finds them, and declarations of the hand-written ones. */
export const entryPoints: Emitter = {
  name: "entry-points",
  emit({ vk, projectDirectory }) {
    const commands = Object.values(vk.commands).filter(({ alias, name }) => alias === null && !LOOKUPS.includes(name));
    const data = {
      release: vk.headerVersionComplete,
      implemented: [...LOOKUPS, ...IMPLEMENTED].flatMap((name) => vk.commands[name] ?? []),
      commands: commands.map((command) => describeEntryPoint(vk, command)),
      rows: tableRows(vk),
      dispatchable: Object.values(vk.handles).filter(({ dispatchable }) => dispatchable),
      featureStructs: Object.values(vk.structs).filter(
        (struct) => struct.name === "VkPhysicalDeviceFeatures2" || struct.extends.includes("VkPhysicalDeviceFeatures2"),
      ),
    };
    return ["implemented.h", "entry_points.cpp", "manifest.json"].map((file) => ({
      path: `test_driver/${file}`,
      text: renderTemplate(join(projectDirectory, "templates", `${file}.hbs`), data),
    }));
  },
};

function describeEntryPoint(vk: VulkanObject, command: Command): object {
  const implementation = IMPLEMENTED.find((name) => resolveAlias(vk, name) === command.name) ?? null;
  return {
    ...command,
    ...defaultBehaviour(vk, command),
    implementation,
    arguments: command.params.map(({ name }) => name).join(", "),
    created: createdHandles(vk, command),
    requiredPointers: requiredPointers(command),
    returnsValue: command.returnType !== "void",
    returnsNumber: command.returnType !== "void" && command.returnType !== "VkResult",
  };
}

function tableRows(vk: VulkanObject): object[] {
  const names = [...Object.keys(vk.commands), ...Object.keys(FUTURE_COMMANDS)].sort();
  const futureHandles = new Map(Object.entries(FUTURE_COMMANDS));
  return names.map((name, index) => {
    const command = vk.commands[name];
    const canonical = resolveAlias(vk, name);
    const first = command?.params[0];
    const firstHandle = futureHandles.get(name) ?? (first && !first.pointer ? handleOf(vk, first) : undefined);
    const isDeviceLevel = !!firstHandle && !/_(INSTANCE|PHYSICAL_DEVICE)$/.test(firstHandle);
    return {
      name,
      canonical: command ? canonical : null,
      canonicalIndex: names.indexOf(canonical),
      traits:
        [...(isDeviceLevel ? ["kDeviceLevel"] : []), ...(command ? traitsOf(command) : ["kReturnsResult"])].join(
          " | ",
        ) || "0",
      // With a null instance, only global commands are found, and vkGetInstanceProcAddr is one of them.
      firstHandle: (name !== "vkGetInstanceProcAddr" && firstHandle) || "VK_OBJECT_TYPE_UNKNOWN",
      availability: command ? formatAlternatives(command.availability) : "",
      function: LOOKUPS.includes(name) ? `impl::${name}` : `${command ? canonical : "futureCommand"}<${index}>`,
    };
  });
}

function traitsOf({ name, returnType, errorCodes }: Command): string[] {
  const traits = {
    kRecorded: name.startsWith("vkCmd"),
    kDrawOrDispatch: /^vkCmd(Draw|Dispatch|TraceRays)/.test(name),
    kReportsDeviceLoss: errorCodes.includes("VK_ERROR_DEVICE_LOST"),
    kReturnsResult: returnType === "VkResult",
    kReturnsNumber: ["uint32_t", "VkBool32"].includes(returnType),
    kReturnsBigint: ["uint64_t", "VkDeviceAddress", "VkDeviceSize"].includes(returnType),
  };
  return Object.entries(traits).flatMap(([trait, holds]) => (holds ? [trait] : []));
}

function formatAlternatives(dependency: Dependency): string {
  const all = alternatives(dependency);
  return all.some((names) => names.length === 0) ? "" : all.map((names) => names.join("+")).join(",");
}

/** Multiplies a dependency out. A feature in it counts as present. */
function alternatives(dependency: Dependency): string[][] {
  if (typeof dependency === "string") return [dependency.includes("::") ? [] : [dependency]];
  if ("any" in dependency) return dependency.any.flatMap(alternatives);
  return dependency.all
    .map(alternatives)
    .reduce((product, factor) => product.flatMap((left) => factor.map((right) => [...left, ...right])), [[]]);
}
