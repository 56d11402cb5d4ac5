import { FORMAT_VERSION, type RecordInput } from "@vkstrata/protocol";

const PASSES = ["Upload", "Particles", "Shadows", "Depth", "Opaque", "Transparent", "Bloom", "Interface"];
const WORKLOADS_PER_FRAME = 48;
export const RECORDS_PER_FRAME = WORKLOADS_PER_FRAME + 2;

/** A game's capture, a frame to a batch: timed workloads three labels deep, a finding and the frame. */
export function* sampleCapture(frames: number): Generator<RecordInput[], void> {
  yield [{ kind: "process", formatVersion: FORMAT_VERSION, program: "game", pid: 1 }];
  for (let frame = 0; frame < frames; frame++) {
    const startNs = frame * 16_666_667;
    const workloads = Array.from({ length: WORKLOADS_PER_FRAME }, (_, index): RecordInput => {
      const isPass = index % 3 === 0;
      return {
        kind: "workload",
        layer: "timeline",
        frame,
        type: isPass ? "renderpass" : "compute",
        labels: [`Frame ${frame}`, PASSES[index % PASSES.length] ?? "", `View ${index % 6}`],
        draws: isPass ? 100 + ((frame + index) % 7) : 0,
        command: isPass ? "vkCmdBeginRenderPass" : "vkCmdDispatch",
        queue: "0x55d0c3a81f40",
        submitNs: startNs + 9_000_000,
        gpuNs: 200_000 + ((frame * 31 + index * 977) % 50_000),
      };
    });
    const finding: RecordInput = {
      kind: "finding",
      layer: "validation",
      id: `VUID-vkCmdFillBuffer-dstOffset-000${frame % 20}`,
      message: `dstOffset (${4096 + frame}) must be less than dstBuffer.size (1024)`,
      command: "vkCmdFillBuffer",
      objects: [{ type: "VkBuffer", handle: "0x55d0c3b00a10", name: "particles", role: "dstBuffer" }],
      frame,
      count: 1,
    };
    yield [...workloads, finding, { kind: "frame", frame, startNs, endNs: startNs + 16_666_667 }];
  }
}
