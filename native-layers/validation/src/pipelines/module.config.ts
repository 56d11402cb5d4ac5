import { defineModule } from "@vkstrata/generator";

const CREATORS = ["vkCreateShaderModule", "vkCreateGraphicsPipelines", "vkCreateComputePipelines"];

/** Holds the drafts of src/pipelines/drafts.h for the length of a call, so it must come before the rules. */
export const drafts = defineModule({ name: "drafts", hooks: [{ name: "onCreation", commands: CREATORS }] });

/** Notes what each shader module and pipeline is. */
export default defineModule({ name: "pipelines", hooks: CREATORS });
