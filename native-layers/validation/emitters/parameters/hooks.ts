import type { EmitterInput, OutputFile } from "@vkstrata/generator";
import type { Command } from "@vkstrata/model";
import { DRAFTED_COMMANDS } from "../../src/pipelines/module.config";
import type { Plan } from "./plan";
import { render } from "./render";
import { StraightLine } from "./straight-line";

/** What programs call hundreds of times in a frame, or while they load. All else goes by the tables, which are far smaller. */
const FREQUENT = new RegExp(
  "^vk(" +
    [
      "CmdBind(Pipeline|DescriptorSets|IndexBuffer|VertexBuffers2?)",
      "CmdPush(Constants|DescriptorSet)",
      "CmdDraw(Indexed)?(Indirect)?",
      "CmdDispatch",
      "CmdSet(Viewport|Scissor)",
      "CmdPipelineBarrier2?",
      "CmdCopyBuffer",
      "Cmd(Begin|End)(RenderPass2?|Rendering)",
      "(Begin|End)CommandBuffer",
      "UpdateDescriptorSets",
      "QueueSubmit2?",
      "(Create|Destroy)Buffer",
      "(Create|Destroy)ShaderModule",
      "CreateGraphicsPipelines",
      "DestroyPipeline",
    ].join("|") +
    ")(KHR|EXT)?$",
);

/** The loader answers the others itself, or hands them straight to the runtime. */
export function isChecked({ name, alias, params }: Command): boolean {
  const isDispatched = /^Vk(Instance|PhysicalDevice|Device|Queue|CommandBuffer)$/.test(params[0]?.type ?? "");
  const isIntrospection = /^vkGet\w+ProcAddr$|^vkEnumerateDeviceLayerProperties$/.test(name);
  return alias === null && !isIntrospection && (isDispatched || name === "vkCreateInstance");
}

/** Its hook is straight-line code. */
const isFrequent = (command: Command): boolean => isChecked(command) && FREQUENT.test(command.name);

/** Its hook goes on to call the rules, which it cannot where they must wait for the later hook that makes the drafts. */
export const callsRules = (command: Command): boolean =>
  isFrequent(command) && !DRAFTED_COMMANDS.includes(command.name);

/** The hook of every command. */
export function hookFiles(input: EmitterInput, plan: Plan): OutputFile[] {
  const straightLine = new StraightLine(plan);
  const hooks = Object.values(plan.vk.commands)
    .filter(isChecked)
    .map((command) => {
      const { name, returnType, params } = command;
      return {
        name,
        returnType,
        parameters: params.map(({ cDeclaration }) => cDeclaration).join(", "),
        arguments: params.map((param) => param.name).join(", "),
        physicalDevice: params[0]?.type === "VkPhysicalDevice" ? params[0].name : null,
        enablesExtensions: name === "vkCreateInstance" || name === "vkCreateDevice",
        routine: isFrequent(command) ? straightLine.command(name) : null,
        callsRules: callsRules(command),
      };
    });
  return [
    render(input, "parameters/hooks.cpp", { hooks: hooks.filter(({ routine }) => !routine) }),
    render(input, "parameters/frequent_hooks.cpp", {
      hooks: hooks.filter(({ routine }) => routine),
      structs: [...straightLine.structs.values()],
    }),
  ];
}
