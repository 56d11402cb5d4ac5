import { join } from "node:path";
import { renderTemplate, type CommandPredicate, type Emitter, type Field } from "@vkstrata/generator";
import type { Command, VulkanObject } from "@vkstrata/model";
import { findSteps, isWrapped, type Step } from "./steps";

/** A mode that the program creates is also listed among its display's, and must have one handle in both places. */
const RETRIEVES = /^vkGet|^vkCreateDisplayMode/;
/** Their failed members are null, and the others exist. */
const BATCHES = /^vkCreate\w*(Pipelines|Shaders|PipelineBinaries)[A-Z]*$/;
const DESTROYS = /^vk(Destroy|Free|ReleasePerformanceConfiguration)/;

export const carriesHandles: CommandPredicate = ({ name }, vk) => findSteps(vk).has(name);

/** One hook for each command that takes or returns a non-dispatchable handle. */
export const unwrappingHooks: Emitter = {
  name: "unwrap-hooks",
  emit({ vk, projectDirectory }) {
    const commands = [...findSteps(vk)].flatMap(([name, steps]) => {
      const command = vk.commands[name];
      return command ? describeHook(vk, command, steps) : [];
    });
    const template = join(projectDirectory, "emitters/templates/hooks.cpp.hbs");
    return [{ path: "unwrapping_hooks.cpp", text: renderTemplate(template, { commands }) }];
  },
};

function describeHook(vk: VulkanObject, command: Command, steps: Step[]): object {
  const inputs = steps.filter(({ field }) => !field.output);
  const outputs = steps.filter(({ field }) => field.output).map(({ field }) => field);
  const byValue = inputs.filter(({ kind }) => kind === "Handle").map(({ field }) => field);
  const written = outputs.filter((field) => isWritten(vk, field));
  const operation = byValue.find(({ name }) => name === "deferredOperation")?.name ?? null;
  const walks = byValue.length < inputs.length || operation !== null;
  const argument = (name: string): string =>
    walks ? `down.${name}` : byValue.some((field) => field.name === name) ? `unwrap(${name})` : name;
  const origin = RETRIEVES.test(command.name) ? "Retrieved" : BATCHES.test(command.name) ? "Batch" : "Created";
  const released = releaseOf(vk, command, inputs);
  return {
    name: command.name,
    returnType: command.returnType,
    params: command.params,
    arguments: command.params.map(({ name }) => argument(name)).join(", "),
    walks,
    operation,
    lent: outputs.filter((field) => !written.includes(field)).map(({ name }) => name),
    outputs: written.length > 0 ? { origin, parent: parentOf(command, origin, byValue) } : null,
    needsParameters: walks || written.length > 0,
    released,
    returnsValue: command.returnType !== "void",
  };
}

/** Whether the driver returns handles in this output. If not, they are inputs in its chain. */
function isWritten(vk: VulkanObject, field: Field): boolean {
  const members = findSteps(vk).get(field.element.name ?? "") ?? [];
  return isWrapped(vk, field) || members.some(({ kind }) => kind !== "Chain");
}

/** C++ for the handle with which the command's outputs are released. */
function parentOf({ name, params }: Command, origin: string, byValue: Field[]): string {
  if (name === "vkAllocateDescriptorSets")
    return "pAllocateInfo != nullptr ? handleValue(pAllocateInfo->descriptorPool) : 0";
  if (origin !== "Retrieved") return "ownerOf(call)";
  const source = byValue.at(-1);
  if (source) return `handleValue(${source.name})`;
  return params[0]?.type === "VkPhysicalDevice" ? `ownerOf(call, ${params[0].name})` : "ownerOf(call)";
}

/** C++ that ends the handles of what the command destroys. */
function releaseOf(vk: VulkanObject, { name, params }: Command, inputs: Step[]): string | null {
  if (name === "vkResetDescriptorPool") {
    return "handles->releaseChildren(VK_OBJECT_TYPE_DESCRIPTOR_POOL, handleValue(descriptorPool))";
  }
  const param = DESTROYS.test(name) ? params.findLast(({ type }) => vk.handles[type]) : undefined;
  const field = inputs.find((step) => step.field.name === param?.name)?.field;
  if (!param || !field) return null;
  const list = param.pointer ? `${param.name}, ${param.length ?? 1}` : `&${param.name}, 1`;
  return `release(${vk.handles[field.element.name ?? ""]?.type}, ${list})`;
}
