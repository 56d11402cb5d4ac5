import { join } from "node:path";
import { reflect, renderTemplate, type CommandPredicate, type Emitter, type Field } from "@vkstrata/generator";
import type { Command, VulkanObject } from "@vkstrata/model";

/** The first that fits gives a command's `Role`. The rest have theirs from the registry's tasks. */
const ROLES_BY_NAME: [RegExp, string][] = [
  [/^vkCmdBegin(RenderPass|Rendering)\d*[A-Z]*$/, "kBeginPass"],
  [/^vkCmdNextSubpass/, "kNextSubpass"],
  [/^vkCmdEnd(RenderPass|Rendering)\d*[A-Z]*$/, "kEndPass"],
  [/^vkCmdBeginVideoCoding/, "kBeginVideo"],
  [/^vkCmdEndVideoCoding/, "kEndVideo"],
  [/^vkCmd(Begin|End)Query/, "kQuery"],
  [/^vkCmdWaitEvents/, "kWork"],
  [/DebugUtilsLabel|DebugMarker/, "kPlain"],
  [/^vkCmd(Begin|End|Set|Reset|WriteTimestamp|Write\w*Marker|PipelineBarrier)/, "kMinor"],
];
/** The parameters that say what a pass may hold, and whether it is suspended or resumed. */
const PASS_TYPES = ["VkSubpassContents", "VkSubpassBeginInfo", "VkRenderingInfo"];

export const hasGeneratedHook: CommandPredicate = ({ name }) =>
  name.startsWith("vkCmd") && name !== "vkCmdExecuteCommands";

function roleOf({ name, tasks, renderPass }: Command): string {
  const acts = tasks.some((task) => task !== "state");
  const named = ROLES_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  if (named && named !== "kMinor") return named;
  if (!acts || renderPass === "INSIDE") return "kPlain";
  return named ?? "kWork";
}

/** The parameter that counts an array whose elements hold no pointers, and which a plain memcpy therefore copies. */
function flatCount(vk: VulkanObject, { params }: Command, field: Field): string | undefined {
  const { kind, name } = field.element;
  const leadsOn = kind === "string" || (reflect(vk).structs.get(name ?? "")?.pointerFields.length ?? 0) > 0;
  if (field.shape !== "array" || field.isRead !== true || field.erratum || leadsOn) return undefined;
  const length = params.find((param) => param.name === field.name)?.length;
  return params.find((param) => param.name === length && !param.pointer)?.name;
}

function describeHook(vk: VulkanObject, command: Command): object {
  const pointers = reflect(vk).structs.get(command.name)?.pointerFields ?? [];
  const counts = new Map(pointers.map((field) => [field.name, flatCount(vk, command, field)]));
  const isFlat = [...counts.values()].every(Boolean);
  const names = command.params.map(({ name }) => name);
  const kept = (name: string): string =>
    isFlat && counts.has(name) ? `tape.keepArray(${name}, ${counts.get(name)})` : name;
  const pass = command.params.find(({ type }) => PASS_TYPES.includes(type));
  return {
    name: command.name,
    returnType: command.returnType,
    params: command.params,
    returnsValue: command.returnType !== "void",
    arguments: names.join(", "),
    keep: isFlat ? "keep" : "keepDeep",
    kept: names.map(kept).join(", "),
    role: `Role::${roleOf(command)}${pass ? `, passFlags(${pass.name})` : ""}`,
  };
}

/** One hook for each recorded command, which puts it on its command buffer's tape. */
export const commandHooks: Emitter = {
  name: "command-hooks",
  emit({ vk, projectDirectory }) {
    const commands = Object.values(vk.commands)
      .filter((command) => command.alias === null && hasGeneratedHook(command, vk))
      .map((command) => describeHook(vk, command));
    const template = join(projectDirectory, "emitters/command_hooks.cpp.hbs");
    return [{ path: "command_hooks.cpp", text: renderTemplate(template, { commands }) }];
  },
};
