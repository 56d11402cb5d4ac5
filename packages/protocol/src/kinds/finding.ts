import type { MessageSchema } from "../schema-language";

export const objectReference = {
  name: "ObjectReference",
  doc: "A Vulkan object.",
  fields: {
    type: { number: 1, type: "string", doc: "The handle type, such as VkBuffer." },
    handle: { number: 2, type: "handle", doc: "Its value." },
    name: { number: 3, type: "string", doc: "Its debug name, or empty." },
    role: { number: 4, type: "string", doc: "The parameter or member that held it, or empty." },
  },
} as const satisfies MessageSchema;

export const findingRecord = {
  name: "Finding",
  doc: "A layer's message. The counts of all records with one layer and ID add up to the times that it occurred.",
  fields: {
    layer: { number: 1, type: "string", doc: "The layer's folder name." },
    id: { number: 2, type: "string", doc: "A VUID, or the layer's own ID." },
    severity: {
      number: 3,
      type: { name: "Severity", values: ["error", "warning", "performance", "info"] },
      doc: "How serious it is.",
    },
    message: { number: 4, type: "string", doc: "What is wrong, with the values." },
    command: { number: 5, type: "string", doc: "The command at fault." },
    objects: { number: 6, type: objectReference, shape: "repeated", doc: "The objects involved." },
    labels: { number: 7, type: "string", shape: "repeated", doc: "The open labels, outermost first." },
    frame: { number: 8, type: "uint64", doc: "The frame in which it occurred." },
    count: { number: 9, type: "uint64", doc: "How many occurrences this record stands for." },
    code: { number: 10, type: "uint32", shape: "optional", doc: "The PerfDoc number, where there is one." },
    spec: { number: 11, type: "string", shape: "optional", doc: "The specification's sentence." },
    cost: {
      number: 12,
      type: "uint64",
      shape: "optional",
      doc: "What the `count` occurrences cost together, in `costUnit`, where that can be computed.",
    },
    costUnit: {
      number: 13,
      type: { name: "CostUnit", values: ["bytesMoved", "verticesReshaded", "bytesHeld"] },
      shape: "optional",
      doc: "Memory traffic, vertices shaded needlessly, or memory kept allocated. Present if `cost` is.",
    },
    fix: { number: 14, type: "string", shape: "optional", doc: "What to do about it." },
    site: {
      number: 15,
      type: "string",
      shape: "optional",
      doc: "Tells separate faults with one ID apart, such as two places in shaders.",
    },
  },
} as const satisfies MessageSchema;
