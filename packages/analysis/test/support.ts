import { writeFileSync } from "node:fs";
import { encodeCapture, type RecordInput, type RecordOf } from "@vkstrata/protocol";
import { PROCESS, useTemporaryFolder } from "../../protocol/test/support";

/** Gives each test of the file an empty folder, and a function that writes a capture there. */
export function useCaptures() {
  const path = useTemporaryFolder();
  let count = 0;
  const capture = (records: RecordInput[], program: string = PROCESS.program) => {
    const file = path(`app-${count++}.vkstrata`);
    writeFileSync(file, encodeCapture([{ ...PROCESS, program }, ...records]));
    return file;
  };
  return { path, capture };
}

export function workload(frame: number, fields: Partial<RecordOf<"workload">> = {}): RecordInput {
  return { kind: "workload", layer: "timeline", frame, type: "renderpass", draws: 1, ...fields };
}

export function frame(frame: number, milliseconds = 2): RecordInput {
  return { kind: "frame", frame, startNs: frame * 1e9, endNs: frame * 1e9 + milliseconds * 1e6 };
}

export function finding(id: string, fields: Partial<RecordOf<"finding">> = {}): RecordInput {
  return { kind: "finding", layer: "validation", id, severity: "error", count: 1, ...fields };
}

export function repeat(count: number, make: (index: number) => RecordInput | RecordInput[]): RecordInput[] {
  return Array.from({ length: count }, (_, index) => make(index)).flat();
}

/** A name without digits, different for each index. */
export function word(index: number): string {
  return `${index}`.replace(/\d/g, (digit) => "ghijklmnop"[Number(digit)]!);
}

export interface FramePlan {
  ms: number;
  /** Workloads that run one after the other: the label and the milliseconds of each. */
  gpu?: Record<string, number>;
  gpuWaitMs?: number;
  presentMs?: number;
  pipelineMs?: number;
  fields?: Partial<RecordOf<"workload">>;
}

/** Frames as the timeline layer writes them, each with one submission from thread 1. */
export function timedFrames(plans: FramePlan[]): RecordInput[] {
  let startNs = 0;
  return plans.flatMap(({ ms, gpu = {}, gpuWaitMs, presentMs, pipelineMs, fields }, frame) => {
    let cpuNs = startNs;
    const call = (command: string, ms: number) => ({
      frame,
      command,
      thread: 1,
      startNs: cpuNs,
      endNs: (cpuNs += Math.round(ms * 1e6)),
    });
    const records: RecordInput[] = [];
    if (pipelineMs) records.push({ kind: "pipeline", ...call("vkCreateGraphicsPipelines", pipelineMs), count: 1 });
    records.push({ kind: "submission", ...call("vkQueueSubmit", 0.05), id: frame + 1, queue: "0xa" });
    let gpuStartNs = cpuNs;
    for (const [label, ms] of Object.entries(gpu)) {
      const gpuNs = Math.round(ms * 1e6);
      records.push(
        workload(frame, {
          labels: label.split("/"),
          queue: "0xa",
          submission: frame + 1,
          gpuStartNs,
          gpuNs,
          ...fields,
        }),
      );
      gpuStartNs += gpuNs;
    }
    if (gpuWaitMs) records.push({ kind: "wait", ...call("vkWaitForFences", gpuWaitMs), waitsFor: "gpu" });
    if (presentMs) records.push({ kind: "present", ...call("vkQueuePresentKHR", presentMs), queue: "0xa" });
    return [...records, { kind: "frame", frame, startNs, endNs: (startNs += Math.round(ms * 1e6)) }];
  });
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export const HANG: RecordInput = {
  kind: "crash",
  layer: "flight-recorder",
  reason: "watchdog",
  verdict: "The GPU made no progress in vkCmdDispatch.",
  dumpFile: "out/dump.yaml",
  frame: 3,
  suspects: [
    {
      command: "vkCmdDispatch",
      state: "begun",
      exact: true,
      labels: ["Scene", "Simulate"],
      parameters: { groupCountX: { integer: 64 } },
      pipeline: { type: "VkPipeline", handle: "0x7", name: "sparks" },
    },
  ],
  waits: [
    { waiter: "thread 5", object: { type: "VkFence", handle: "0x8" }, outlook: "pending" },
    { waiter: "submission 9", object: { type: "VkSemaphore", handle: "0x9" }, value: 4, current: 2, outlook: "never" },
  ],
  queues: [
    {
      queue: { type: "VkQueue", handle: "0xa" },
      submitted: 8,
      finished: 7,
      submissions: [
        {
          submission: 8,
          command: "vkQueueSubmit",
          state: "begun",
          commandBuffers: [
            {
              commandBuffer: { type: "VkCommandBuffer", handle: "0xb", name: "main" },
              state: "begun",
              commands: [
                { command: "vkCmdFillBuffer", index: 0, state: "finished" },
                { command: "vkCmdDispatch", index: 1, state: "begun", parameters: { groupCountX: { integer: 64 } } },
                { command: "vkCmdCopyBuffer", index: 2, state: "not_begun" },
              ],
            },
          ],
        },
      ],
    },
  ],
};
