import { defineModule } from "@vkstrata/generator";

export const DRAFTED_COMMANDS = ["vkCreateShaderModule", "vkCreateGraphicsPipelines", "vkCreateComputePipelines"];

/** Holds the drafts of src/pipelines/drafts.h for the length of a call, so it must come before the rules. */
export const drafts = defineModule({ name: "drafts", hooks: [{ name: "onCreation", commands: DRAFTED_COMMANDS }] });

/** Notes what each shader module and pipeline is. */
export default defineModule({ name: "pipelines", hooks: DRAFTED_COMMANDS });
