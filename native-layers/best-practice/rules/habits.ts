// The advice that src/create and src/submit give on what a program does again and again.
import { advice } from "@vkstrata/rules";

export const descriptorSetChurn = advice({
  id: "BP-descriptor-set-allocation",
  code: 17,
  summary: "A descriptor set is allocated after one with the same layout was released from that pool.",
  fix: "Keep the sets, and update them.",
});

export const idleEveryFrame = advice({
  id: "BP-idle-wait-every-frame",
  summary: "A queue or the device is waited idle in `habit_length` frames in a row, so the CPU and the GPU take turns.",
  fix: "Keep two frames in flight, and wait on the older one's fence.",
});

export const queryWaitEveryFrame = advice({
  id: "BP-query-wait-every-frame",
  summary:
    "Query results are fetched with WAIT_BIT in `habit_length` frames in a row, which blocks until the GPU has caught up.",
  fix: "Read them some frames later, and ask for their availability in place of waiting.",
});

export const pipelineEveryFrame = advice({
  id: "BP-pipeline-creation-every-frame",
  summary: "A pipeline is created in `habit_length` frames in a row. Compiling one can take longer than a frame.",
  fix: "Create pipelines while loading, and keep them.",
});

export const allocationEveryFrame = advice({
  id: "BP-allocation-every-frame",
  summary: "Device memory is allocated in `habit_length` frames in a row.",
  fix: "Reuse a ring of blocks for the data of a frame.",
});

export const smallSubmissions = advice({
  id: "BP-many-small-submissions",
  summary: "A frame has `small_submissions` submissions that hold little work. Each is a call into the kernel.",
  fix: "Gather the command buffers, and submit them in one call.",
});
