import type { MessageSchema } from "../schema-language";
import { CALL_FIELDS } from "./queue";

export const waitRecord = {
  name: "HostWait",
  doc: "A thread waited. A frame whose time goes into waits for the `gpu`, while workloads cover it, is bound by the GPU; one with few waits and an idle GPU, by the CPU. Polls with a timeout of 0 are left out.",
  fields: {
    ...CALL_FIELDS,
    waitsFor: {
      number: 6,
      type: { name: "WaitTarget", values: ["gpu", "display"] },
      doc: "Fences, semaphores, idleness and query results; or a swapchain's image or present.",
    },
    objects: { number: 7, type: "handle", shape: "repeated", doc: "The handles that it waited on." },
    submissions: {
      number: 8,
      type: "uint64",
      shape: "repeated",
      doc: "The `id` of each submission known to signal those fences or semaphores.",
    },
    result: { number: 9, type: "string", doc: "Such as VK_SUCCESS or VK_TIMEOUT." },
  },
} as const satisfies MessageSchema;

export const pipelineRecord = {
  name: "PipelineCreation",
  doc: "A call that compiled pipelines or shader objects.",
  fields: {
    ...CALL_FIELDS,
    count: { number: 6, type: "uint32", doc: "How many it asked for." },
    pipelines: { number: 7, type: "handle", shape: "repeated", doc: "Those that it made." },
    result: { number: 8, type: "string", doc: "Such as VK_SUCCESS." },
  },
} as const satisfies MessageSchema;
