import type { MessageSchema } from "../schema-language";

export const processRecord = {
  name: "Process",
  doc: "The first record of a capture.",
  fields: {
    formatVersion: { number: 1, type: "uint32", doc: "The version of this format." },
    program: { number: 2, type: "string", doc: "The executable's name." },
    pid: { number: 3, type: "uint32", doc: "The process ID." },
    startUnixMs: { number: 4, type: "uint64", doc: "The wall-clock time at which the capture's clock reads 0." },
  },
} as const satisfies MessageSchema;

export const deviceRecord = {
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

export const frameRecord = {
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
