import type { EnumSchema, MessageSchema } from "../schema-language";

const workloadType = {
  name: "WorkloadType",
  values: ["renderpass", "compute", "tracerays", "image_transfer", "buffer_transfer", "as_build", "as_transfer"],
} as const satisfies EnumSchema;

const loadOp = { name: "LoadOp", values: ["load", "clear", "dont_care", "none"] } as const satisfies EnumSchema;
const storeOp = { name: "StoreOp", values: ["store", "dont_care", "none"] } as const satisfies EnumSchema;

const attachment = {
  name: "Attachment",
  doc: "An attachment of a render pass. Depth and stencil are listed apart.",
  fields: {
    role: {
      number: 1,
      type: { name: "AttachmentRole", values: ["color", "depth", "stencil", "resolve", "input", "other"] },
      doc: "Its first use in the pass.",
    },
    index: { number: 2, type: "uint32", doc: "Its place in the render pass, or among dynamic colour attachments." },
    format: { number: 3, type: "string", doc: "Such as VK_FORMAT_R8G8B8A8_UNORM." },
    samples: { number: 4, type: "uint32", doc: "Samples per pixel." },
    load: { number: 5, type: loadOp, doc: "At the start of the pass." },
    store: { number: 6, type: storeOp, doc: "At its end." },
  },
} as const satisfies MessageSchema;

const passDetails = {
  name: "PassDetails",
  doc: "What a render pass draws to.",
  shared: true,
  fields: {
    width: { number: 1, type: "uint32", doc: "Of the render area." },
    height: { number: 2, type: "uint32", doc: "Of the render area." },
    subpasses: { number: 3, type: "uint32", doc: "1 for dynamic rendering." },
    attachments: { number: 4, type: attachment, shape: "repeated", doc: "Its attachments." },
  },
} as const satisfies MessageSchema;

const gridSize = {
  name: "GridSize",
  doc: "A size in three dimensions.",
  shared: true,
  fields: {
    x: { number: 1, type: "uint32", doc: "The width." },
    y: { number: 2, type: "uint32", doc: "The height." },
    z: { number: 3, type: "uint32", doc: "The depth." },
  },
} as const satisfies MessageSchema;

export const workloadRecord = {
  name: "Workload",
  doc: "A render pass, dispatch or transfer, once for each time that it is submitted, in submission order.",
  fields: {
    layer: { number: 1, type: "string", doc: "The layer's folder name; timeline where profile saw it too." },
    frame: { number: 2, type: "uint64", doc: "The frame in which it was submitted." },
    type: { number: 3, type: workloadType, doc: "The kind of work." },
    labels: { number: 4, type: "string", shape: "repeated", doc: "The labels open at its start, outermost first." },
    draws: { number: 5, type: "uint64", doc: "Draw commands recorded in it, those of secondaries included." },
    command: { number: 6, type: "string", doc: "The command that began it." },
    queue: { number: 7, type: "handle", doc: "The VkQueue." },
    submitNs: { number: 8, type: "uint64", doc: "When it was submitted." },
    gpuNs: { number: 9, type: "uint64", shape: "optional", doc: "Time on the GPU, where measured." },
    counters: { number: 10, type: "double", shape: "map", doc: "Counter values by name, where sampled." },
    gpuStartNs: {
      number: 11,
      type: "uint64",
      shape: "optional",
      doc: "When the GPU had finished its queue's earlier work and could turn to it, on the capture's clock.",
    },
    submission: { number: 12, type: "uint64", shape: "optional", doc: "The `id` of its submission." },
    sequence: {
      number: 13,
      type: "uint64",
      shape: "optional",
      doc: "Its place among its queue's workloads, from 0. All layers agree on it.",
    },
    sampled: { number: 14, type: "bool", shape: "optional", doc: "True if the profile layer sampled it." },
    serialized: { number: 15, type: "bool", shape: "optional", doc: "True if barriers made it run alone." },
    pass: { number: 16, type: passDetails, shape: "optional", doc: "For a render pass." },
    size: { number: 17, type: gridSize, shape: "optional", doc: "Workgroups or rays, unless it is indirect." },
    bytes: { number: 18, type: "uint64", shape: "optional", doc: "What a transfer writes, where that is known." },
    pixels: { number: 19, type: "uint64", shape: "optional", doc: "The texels that an image transfer writes." },
    primitives: { number: 20, type: "uint64", shape: "optional", doc: "Of a direct acceleration structure build." },
    awaitsMeasurement: {
      number: 21,
      type: "bool",
      shape: "optional",
      doc: "True if a `measurement` is to follow. Only in the raw stream.",
    },
  },
} as const satisfies MessageSchema;

const measuredWorkload = {
  name: "MeasuredWorkload",
  doc: "The late fields of one workload. It has none if they were lost.",
  fields: {
    sequence: { number: 1, type: "uint64", doc: "The workload's `sequence`." },
    gpuStartNs: { number: 2, type: "uint64", shape: "optional", doc: "As in the workload." },
    gpuNs: { number: 3, type: "uint64", shape: "optional", doc: "As in the workload." },
    counters: { number: 4, type: "double", shape: "map", doc: "As in the workload." },
  },
} as const satisfies MessageSchema;

export const measurementRecord = {
  name: "Measurement",
  doc: "What the GPU measured for earlier workloads. Only in the raw stream: readers join it to those.",
  fields: {
    layer: { number: 1, type: "string", doc: "The layer's folder name." },
    queue: { number: 2, type: "handle", doc: "The VkQueue." },
    workloads: { number: 3, type: measuredWorkload, shape: "repeated", doc: "In submission order." },
  },
} as const satisfies MessageSchema;

export const sampleRecord = {
  name: "Sample",
  doc: "The profile layer samples this frame. It comes before that layer's workloads of the frame, even if there are none.",
  fields: {
    frame: { number: 1, type: "uint64", doc: "The frame." },
    mode: {
      number: 2,
      type: { name: "SampleMode", values: ["workload", "frame"] },
      doc: "Whether the user asked for each workload's counters, or for their sums over the frame.",
    },
  },
} as const satisfies MessageSchema;
