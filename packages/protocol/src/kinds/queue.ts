import type { FieldSchema, MessageSchema } from "../schema-language";

/** The fields of every record that is one call on a thread of the program. */
export const CALL_FIELDS = {
  frame: { number: 1, type: "uint64", doc: "The frame in which the call began." },
  command: { number: 2, type: "string", doc: "The command, as the program named it." },
  thread: { number: 3, type: "uint64", doc: "The calling thread's ID." },
  startNs: { number: 4, type: "uint64", doc: "When the call began." },
  endNs: { number: 5, type: "uint64", doc: "When it returned." },
} as const satisfies Record<string, FieldSchema>;

export const queueRecord = {
  name: "QueueFacts",
  doc: "A queue, before the timeline layer's first submission, present or label on it.",
  fields: {
    handle: { number: 1, type: "handle", doc: "The VkQueue." },
    device: { number: 2, type: "handle", doc: "Its VkDevice." },
    family: { number: 3, type: "uint32", doc: "Its queue family." },
    index: { number: 4, type: "uint32", doc: "Its place in that family." },
    abilities: { number: 5, type: "string", shape: "repeated", doc: "Of graphics, compute and transfer." },
    gpuClock: {
      number: 6,
      type: { name: "GpuClock", values: ["none", "calibrated", "estimated"] },
      doc: "How `gpuStartNs` is found. An estimate can be early by the shortest delay from submission to start.",
    },
  },
} as const satisfies MessageSchema;

const semaphoreEdge = {
  name: "SemaphoreEdge",
  doc: "A wait for a semaphore, or a signal.",
  fields: {
    semaphore: { number: 1, type: "handle", doc: "The VkSemaphore." },
    value: { number: 2, type: "uint64", shape: "optional", doc: "For a timeline semaphore." },
    signalledBy: {
      number: 3,
      type: "uint64",
      shape: "optional",
      doc: "For a wait, the `id` of the earlier submission that satisfies it. Absent if the host, a swapchain or a later submission does.",
    },
  },
} as const satisfies MessageSchema;

export const submissionRecord = {
  name: "Submission",
  doc: "One batch of an accepted vkQueueSubmit or vkQueueBindSparse, before its workloads. The batches of one call share its thread and times.",
  fields: {
    ...CALL_FIELDS,
    frame: { number: 1, type: "uint64", doc: "The frame that the batch belongs to." },
    id: { number: 6, type: "uint64", doc: "Counted from 1, over the whole process." },
    queue: { number: 7, type: "handle", doc: "The VkQueue." },
    commandBuffers: { number: 8, type: "uint32", doc: "How many the program gave." },
    waits: { number: 9, type: semaphoreEdge, shape: "repeated", doc: "What it waits for." },
    signals: { number: 10, type: semaphoreEdge, shape: "repeated", doc: "What it signals." },
    fence: { number: 11, type: "handle", shape: "optional", doc: "The call's VkFence, on its last batch." },
  },
} as const satisfies MessageSchema;

export const presentRecord = {
  name: "Present",
  doc: "A call of vkQueuePresentKHR. Time inside it is time that the thread did not work.",
  fields: {
    ...CALL_FIELDS,
    queue: { number: 6, type: "handle", doc: "The VkQueue." },
    swapchains: { number: 7, type: "handle", shape: "repeated", doc: "Each VkSwapchainKHR." },
    waits: { number: 8, type: semaphoreEdge, shape: "repeated", doc: "What it waits for." },
    result: { number: 9, type: "string", doc: "Such as VK_SUCCESS." },
  },
} as const satisfies MessageSchema;

export const queueLabelRecord = {
  name: "QueueLabel",
  doc: "A label on a queue, written when it closes. An inserted label has no length.",
  fields: {
    frame: { number: 1, type: "uint64", doc: "The frame in which it opened." },
    queue: { number: 2, type: "handle", doc: "The VkQueue." },
    label: { number: 3, type: "string", doc: "Its text." },
    startNs: { number: 4, type: "uint64", doc: "When the program opened it." },
    endNs: { number: 5, type: "uint64", doc: "When the program closed it." },
    depth: { number: 6, type: "uint32", doc: "How many of the queue's labels enclose it." },
  },
} as const satisfies MessageSchema;
