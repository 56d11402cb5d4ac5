/**
 * The capture format. A file is `CAPTURE_MAGIC`, then records: each a varint length and a protobuf `Record`, which
 * holds one field, numbered as in `RECORD_KINDS`. Numbers are never reused or changed.
 */
import type { EnumSchema, FieldSchema, MessageSchema } from "./schema-language";

export const CAPTURE_MAGIC = "VKSTRATA";
export const CAPTURE_EXTENSION = ".vkstrata";
/** Rises only for a change that an older reader would misread; new fields and kinds need none. */
export const FORMAT_VERSION = 1;
export const MAX_RECORD_BYTES = 64 * 1024 * 1024;

const processRecord = {
  name: "Process",
  doc: "The first record of a capture.",
  fields: {
    formatVersion: { number: 1, type: "uint32", doc: "The version of this format." },
    program: { number: 2, type: "string", doc: "The executable's name." },
    pid: { number: 3, type: "uint32", doc: "The process ID." },
    startUnixMs: { number: 4, type: "uint64", doc: "The wall-clock time at which the capture's clock reads 0." },
  },
} as const satisfies MessageSchema;

const deviceRecord = {
  name: "Device",
  doc: "A layer saw the creation of a device.",
  fields: {
    layer: { number: 1, type: "string", doc: "The layer's folder name." },
    handle: { number: 2, type: "handle", doc: "The VkDevice." },
    name: { number: 3, type: "string", doc: "The physical device's name." },
    apiVersion: { number: 4, type: "string", doc: "The Vulkan version in use, such as 1.3." },
    application: { number: 5, type: "string", doc: "The name in VkApplicationInfo." },
    registry: { number: 6, type: "string", doc: "The release of vk.xml that the layer was built from." },
  },
} as const satisfies MessageSchema;

const frameRecord = {
  name: "Frame",
  doc: "A frame ended. It follows the frame's submissions, and is written once however many layers are on.",
  fields: {
    frame: { number: 1, type: "uint64", doc: "Counted from 0, over the whole process." },
    startNs: { number: 2, type: "uint64", doc: "When the previous frame ended, or the first device was created." },
    endNs: { number: 3, type: "uint64", doc: "When the call that ended the frame returned." },
    endedBy: {
      number: 4,
      type: { name: "FrameEnd", values: ["present", "frame_boundary"] },
      doc: "A present, or VK_EXT_frame_boundary.",
    },
    frameId: { number: 5, type: "uint64", shape: "optional", doc: "The program's own VkFrameBoundaryEXT::frameID." },
  },
} as const satisfies MessageSchema;

const workloadType = {
  name: "WorkloadType",
  values: ["renderpass", "compute", "tracerays", "image_transfer", "buffer_transfer", "as_build", "as_transfer"],
} as const satisfies EnumSchema;

const workloadRecord = {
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

const objectReference = {
  name: "ObjectReference",
  doc: "A Vulkan object.",
  fields: {
    type: { number: 1, type: "string", doc: "The handle type, such as VkBuffer." },
    handle: { number: 2, type: "handle", doc: "Its value." },
    name: { number: 3, type: "string", doc: "Its debug name, or empty." },
    role: { number: 4, type: "string", doc: "The parameter or member that held it, or empty." },
  },
} as const satisfies MessageSchema;

const findingRecord = {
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
  },
} as const satisfies MessageSchema;

const customValue = {
  name: "CustomValue",
  doc: "One of its fields is set.",
  fields: {
    text: { number: 1, type: "string", shape: "optional", doc: "A string." },
    integer: { number: 2, type: "sint64", shape: "optional", doc: "A whole number." },
    real: { number: 3, type: "double", shape: "optional", doc: "Any other number." },
    flag: { number: 4, type: "bool", shape: "optional", doc: "A boolean." },
  },
} as const satisfies MessageSchema;

const customRecord = {
  name: "Custom",
  doc: "A record of a user's layer.",
  fields: {
    layer: { number: 1, type: "string", doc: "The layer's folder name." },
    name: { number: 2, type: "string", doc: "What the layer calls this kind of record." },
    frame: { number: 3, type: "uint64", doc: "The frame in which it was written." },
    timeNs: { number: 4, type: "uint64", doc: "When it was written." },
    values: { number: 5, type: customValue, shape: "map", doc: "Its content." },
  },
} as const satisfies MessageSchema;

export const RECORD_KINDS = {
  process: { number: 1, type: processRecord, doc: processRecord.doc },
  device: { number: 2, type: deviceRecord, doc: deviceRecord.doc },
  frame: { number: 3, type: frameRecord, doc: frameRecord.doc },
  workload: { number: 4, type: workloadRecord, doc: workloadRecord.doc },
  finding: { number: 5, type: findingRecord, doc: findingRecord.doc },
  custom: { number: 6, type: customRecord, doc: customRecord.doc },
} as const satisfies Record<string, FieldSchema>;
