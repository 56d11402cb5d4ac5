/** The part of a `crash` record that describes submitted work, from a command up to a queue. */
import type { EnumSchema, MessageSchema } from "../schema-language";
import { customValue } from "./custom";
import { objectReference } from "./finding";

const progress = { name: "Progress", values: ["not_begun", "begun", "finished"] } as const satisfies EnumSchema;

const crashShader = {
  name: "CrashShader",
  doc: "A stage of a bound pipeline, or a bound shader object.",
  fields: {
    stage: { number: 1, type: "string", doc: "Its VkShaderStageFlagBits." },
    entryPoint: { number: 2, type: "string", doc: "The function's name." },
    module: { number: 3, type: objectReference, doc: "Where the code came from. The handle is 0 for inline code." },
    file: { number: 4, type: "string", shape: "optional", doc: "Where its SPIR-V was written." },
  },
} as const satisfies MessageSchema;

export const crashCommand = {
  name: "CrashCommand",
  doc: "A recorded command, in one execution of its command buffer.",
  fields: {
    command: { number: 1, type: "string", doc: "Its name." },
    index: { number: 2, type: "uint32", doc: "Its place in its command buffer, from 0." },
    state: { number: 3, type: progress, doc: "How far it got." },
    exact: {
      number: 4,
      type: "bool",
      shape: "optional",
      doc: "For a begun command: true if it is the only one in its queue, false if only a range is known.",
    },
    labels: { number: 5, type: "string", shape: "repeated", doc: "The open labels, outermost first." },
    parameters: {
      number: 6,
      type: customValue,
      shape: "map",
      doc: "Each value by its path, such as pRegions[0].size. Enums, flags and handles are text.",
    },
    commandBuffer: {
      number: 7,
      type: objectReference,
      shape: "optional",
      doc: "Given for a suspect, and for a command of a secondary.",
    },
    queue: { number: 8, type: objectReference, shape: "optional", doc: "Given for a suspect." },
    submission: { number: 9, type: "uint64", shape: "optional", doc: "Given for a suspect." },
    pipeline: { number: 10, type: objectReference, shape: "optional", doc: "What a draw, dispatch or trace runs." },
    shaders: { number: 11, type: crashShader, shape: "repeated", doc: "Given for a suspect: the stages that it runs." },
    descriptorSets: {
      number: 12,
      type: objectReference,
      shape: "repeated",
      doc: "The sets bound for it, with roles such as `set 0`.",
    },
  },
} as const satisfies MessageSchema;

const crashCommandBuffer = {
  name: "CrashCommandBuffer",
  doc: "One execution of a primary command buffer.",
  fields: {
    commandBuffer: { number: 1, type: objectReference, doc: "Which one." },
    state: { number: 2, type: progress, doc: "How far it got." },
    commandsLeftOut: { number: 3, type: "uint64", doc: "How many of its commands are not listed." },
    commands: {
      number: 4,
      type: crashCommand,
      shape: "repeated",
      doc: "In order. Those of secondaries follow their vkCmdExecuteCommands.",
    },
  },
} as const satisfies MessageSchema;

const semaphoreUse = {
  name: "SemaphoreUse",
  doc: "A wait or signal of a submission.",
  fields: {
    semaphore: { number: 1, type: objectReference, doc: "Which one." },
    value: { number: 2, type: "uint64", shape: "optional", doc: "Absent for a binary semaphore." },
  },
} as const satisfies MessageSchema;

const crashSubmission = {
  name: "CrashSubmission",
  doc: "One batch of a call on a queue.",
  fields: {
    submission: { number: 1, type: "uint64", doc: "Its number, counted from 1 over the device." },
    command: { number: 2, type: "string", doc: "The call, such as vkQueueSubmit." },
    frame: { number: 3, type: "uint64", doc: "The frame in which it was submitted." },
    state: { number: 4, type: progress, doc: "How far it got." },
    waits: { number: 5, type: semaphoreUse, shape: "repeated", doc: "What it waits for." },
    signals: { number: 6, type: semaphoreUse, shape: "repeated", doc: "What it signals." },
    fence: { number: 7, type: objectReference, shape: "optional", doc: "The fence that it signals." },
    commandBuffers: { number: 8, type: crashCommandBuffer, shape: "repeated", doc: "What it runs." },
  },
} as const satisfies MessageSchema;

export const crashQueue = {
  name: "CrashQueue",
  doc: "A queue and its unfinished work.",
  fields: {
    queue: { number: 1, type: objectReference, doc: "Which one." },
    family: { number: 2, type: "uint32", doc: "Its queue family." },
    index: { number: 3, type: "uint32", doc: "Its index in the family." },
    submitted: { number: 4, type: "uint64", doc: "How many batches it was given in all." },
    finished: { number: 5, type: "uint64", doc: "How many of them have finished." },
    submissions: {
      number: 6,
      type: crashSubmission,
      shape: "repeated",
      doc: "The unfinished ones, oldest first, after finished ones if those were asked for.",
    },
  },
} as const satisfies MessageSchema;
