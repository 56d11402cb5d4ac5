import { defineModule, type CommandPredicate, type Emitter, type ModuleConfig } from "@vkstrata/generator";
import { hookFiles, isChecked } from "./hooks";
import { Plan } from "./plan";
import { sentences } from "./sentences";
import { tableFiles } from "./tables";

function named(pattern: RegExp): CommandPredicate {
  return ({ name }) => pattern.test(name);
}

/** Checks every call's implicit valid usage and its handles, and holds its threading claims. */
export const parametersModule: ModuleConfig = defineModule({ name: "parameters", hooks: [{ each: isChecked }] });

export const recordingModule: ModuleConfig = defineModule({
  name: "recording",
  hooks: [
    "vkBeginCommandBuffer",
    "vkResetCommandPool",
    { name: "onRecordingEnd", commands: ["vkEndCommandBuffer", "vkResetCommandBuffer"] },
    { name: "onPassBegin", commands: named(/^vkCmdBeginRenderPass/) },
    { name: "onRenderingBegin", commands: named(/^vkCmdBeginRendering/) },
    { name: "onPassEnd", commands: named(/^vkCmdEndRender(Pass|ing)/) },
    { name: "onVideoBegin", commands: named(/^vkCmdBeginVideoCoding/) },
    { name: "onVideoEnd", commands: named(/^vkCmdEndVideoCoding/) },
  ],
  events: [
    { name: "onPassOpened", parameters: { call: "const CallContext&" }, doc: "A pass of any form is being begun." },
    { name: "onPassClosed", parameters: { call: "const CallContext&" }, doc: "One is being ended." },
  ],
});

const parameters: Emitter = {
  name: "parameters",
  emit(input) {
    const plan = new Plan(input.vk);
    return [...tableFiles(input, plan), ...hookFiles(input, plan)];
  },
};

export const parametersEmitters: Emitter[] = [sentences, parameters];
