import type { MessageSchema } from "../schema-language";
import { crashCommand, crashQueue } from "./crash-work";
import { objectReference } from "./finding";

const crashSystem = {
  name: "CrashSystem",
  doc: "The machine, the driver and the program.",
  fields: {
    os: { number: 1, type: "string", doc: "The operating system, its release and the processor type." },
    program: { number: 2, type: "string", doc: "The executable's name." },
    pid: { number: 3, type: "uint32", doc: "The process ID." },
    application: { number: 4, type: "string", doc: "The name and version in VkApplicationInfo." },
    engine: { number: 5, type: "string", doc: "The engine's name and version there." },
    apiVersion: { number: 6, type: "string", doc: "The Vulkan version in use, such as 1.3." },
    gpu: { number: 7, type: "string", doc: "The physical device's name." },
    vendorId: { number: 8, type: "handle", doc: "Its vendorID." },
    deviceId: { number: 9, type: "handle", doc: "Its deviceID." },
    driver: { number: 10, type: "string", doc: "The driver's name and version." },
    extensions: { number: 11, type: "string", shape: "repeated", doc: "The program's device extensions." },
  },
} as const satisfies MessageSchema;

const crashSemaphore = {
  name: "CrashSemaphore",
  doc: "A live semaphore.",
  fields: {
    semaphore: { number: 1, type: objectReference, doc: "Which one." },
    timeline: { number: 2, type: "bool", doc: "False for a binary semaphore." },
    value: { number: 3, type: "uint64", doc: "Its counter. For a binary one, 1 while it is signalled." },
  },
} as const satisfies MessageSchema;

const crashWait = {
  name: "CrashWait",
  doc: "A submission or host thread waits for something that has not happened.",
  fields: {
    waiter: { number: 1, type: "string", doc: "Who waits, in words." },
    object: { number: 2, type: objectReference, doc: "The semaphore, event, fence, queue or device." },
    value: { number: 3, type: "uint64", shape: "optional", doc: "The timeline value that it needs." },
    current: { number: 4, type: "uint64", shape: "optional", doc: "The timeline's value now." },
    outlook: {
      number: 5,
      type: { name: "WaitOutlook", values: ["pending", "never", "cycle", "external"] },
      doc: "Submitted work will end it; nothing submitted will; it depends on itself; or it may end from outside.",
    },
    signaller: { number: 6, type: "string", shape: "optional", doc: "The submission that would end it, in words." },
    submission: { number: 7, type: "uint64", shape: "optional", doc: "The waiter, if it is a submission." },
    thread: { number: 8, type: "uint64", shape: "optional", doc: "The waiter, if it is a host thread." },
  },
} as const satisfies MessageSchema;

const crashThread = {
  name: "CrashThread",
  doc: "A host thread inside a call that waits.",
  fields: {
    id: { number: 1, type: "uint64", doc: "The thread's ID, as debuggers show it." },
    name: { number: 2, type: "string", doc: "Its name." },
    command: { number: 3, type: "string", doc: "The call." },
    waitedNs: { number: 4, type: "uint64", doc: "How long it has been there." },
    objects: { number: 5, type: objectReference, shape: "repeated", doc: "What it waits for." },
  },
} as const satisfies MessageSchema;

const faultAddress = {
  name: "FaultAddress",
  doc: "A device address in a fault report.",
  fields: {
    type: { number: 1, type: "string", doc: "Its VkDeviceFaultAddressTypeEXT." },
    address: { number: 2, type: "handle", doc: "The reported address." },
    precision: { number: 3, type: "uint64", doc: "The size of the aligned range in which the true address lies." },
    buffer: { number: 4, type: objectReference, shape: "optional", doc: "The buffer there, or just before it." },
    offset: { number: 5, type: "sint64", shape: "optional", doc: "The address minus the buffer's." },
    place: { number: 6, type: "string", doc: "The same in words, with whether the buffer was destroyed." },
  },
} as const satisfies MessageSchema;

const faultVendorInfo = {
  name: "FaultVendorInfo",
  doc: "A vendor's own part of a fault report.",
  fields: {
    description: { number: 1, type: "string", doc: "The driver's words." },
    code: { number: 2, type: "handle", doc: "vendorFaultCode." },
    data: { number: 3, type: "handle", doc: "vendorFaultData." },
  },
} as const satisfies MessageSchema;

const crashFault = {
  name: "CrashFault",
  doc: "The report of VK_EXT_device_fault.",
  fields: {
    description: { number: 1, type: "string", doc: "The driver's words." },
    addresses: { number: 2, type: faultAddress, shape: "repeated", doc: "The addresses involved." },
    vendorInfos: { number: 3, type: faultVendorInfo, shape: "repeated", doc: "The vendor's codes." },
    binaryFile: { number: 4, type: "string", shape: "optional", doc: "Where the vendor's binary dump was written." },
  },
} as const satisfies MessageSchema;

export const crashRecord = {
  name: "Crash",
  doc: "The state of a device that was lost, that hung, or whose dump was asked for.",
  fields: {
    layer: { number: 1, type: "string", doc: "The layer's folder name." },
    reason: {
      number: 2,
      type: { name: "CrashReason", values: ["device_lost", "watchdog", "requested"] },
      doc: "What set the dump off.",
    },
    verdict: { number: 3, type: "string", doc: "What happened and what is to blame, in one sentence." },
    failedCall: { number: 4, type: "string", shape: "optional", doc: "The call that returned VK_ERROR_DEVICE_LOST." },
    dumpFile: { number: 5, type: "string", doc: "The YAML file, or empty if the dump went to stderr." },
    frame: { number: 6, type: "uint64", doc: "The frame in progress on the host." },
    timeNs: { number: 7, type: "uint64", doc: "When the dump was taken." },
    device: { number: 8, type: objectReference, doc: "The VkDevice." },
    breadcrumbs: {
      number: 9,
      type: { name: "BreadcrumbMethod", values: ["core", "buffer_marker", "checkpoints"] },
      doc: "How progress was followed.",
    },
    suspects: { number: 10, type: crashCommand, shape: "repeated", doc: "The commands begun and not finished." },
    suspectsLeftOut: { number: 11, type: "uint64", doc: "Further suspects, which only the YAML file lists." },
    waits: { number: 12, type: crashWait, shape: "repeated", doc: "Who waits for whom." },
    threads: { number: 13, type: crashThread, shape: "repeated", doc: "Host threads that are waiting." },
    fault: { number: 14, type: crashFault, shape: "optional", doc: "Present if the driver gave a report." },
    system: { number: 15, type: crashSystem, doc: "Where it happened." },
    semaphores: { number: 16, type: crashSemaphore, shape: "repeated", doc: "The live semaphores." },
    queues: { number: 17, type: crashQueue, shape: "repeated", doc: "Each queue that was ever given work." },
  },
} as const satisfies MessageSchema;
