import type { EnumSchema, MessageSchema } from "../schema-language";

const workloadType = {
  name: "WorkloadType",
  values: ["renderpass", "compute", "tracerays", "image_transfer", "buffer_transfer", "as_build", "as_transfer"],
} as const satisfies EnumSchema;

export const workloadRecord = {
  name: "Workload",
  doc: "A render pass, dispatch or transfer, once for each time that it is submitted, in submission order.",
  fields: {
    layer: { number: 1, type: "string", doc: "The layer's folder name." },
    frame: { number: 2, type: "uint64", doc: "The frame in which it was submitted." },
    type: { number: 3, type: workloadType, doc: "The kind of work." },
    labels: { number: 4, type: "string", shape: "repeated", doc: "The labels open at its start, outermost first." },
    draws: { number: 5, type: "uint64", doc: "Draw commands recorded in it, those of secondaries included." },
    command: { number: 6, type: "string", doc: "The command that began it." },
    queue: { number: 7, type: "handle", doc: "The VkQueue." },
    submitNs: { number: 8, type: "uint64", doc: "When it was submitted." },
    gpuNs: { number: 9, type: "uint64", shape: "optional", doc: "Time on the GPU, where measured." },
    counters: { number: 10, type: "double", shape: "map", doc: "Counter values by name, where sampled." },
  },
} as const satisfies MessageSchema;
