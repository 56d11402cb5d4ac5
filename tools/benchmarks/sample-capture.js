const { FORMAT_VERSION } = require("@vkstrata/protocol");

/** @typedef {import("@vkstrata/protocol").RecordInput} RecordInput */

const PASSES = ["Upload", "Particles", "Shadows", "Depth", "Opaque", "Transparent", "Bloom", "Interface"];
const WORKLOADS_PER_FRAME = 48;
/** Its workloads, a measurement, a submission, a wait, a present, a finding and the frame. */
const RECORDS_PER_FRAME = WORKLOADS_PER_FRAME + 6;
const FRAME_NS = 16_666_667;
const QUEUE = "0x55d0c3a81f40";
const ATTACHMENTS = /** @type {const} */ ([
  { role: "color", format: "VK_FORMAT_R8G8B8A8_UNORM", samples: 1, load: "clear" },
  { role: "depth", index: 1, format: "VK_FORMAT_D32_SFLOAT", samples: 1, load: "clear", store: "dont_care" },
]);

/** @param {number} frame @param {number} index @returns {RecordInput} */
function workload(frame, index) {
  const pass = { width: 1920, height: 1080, subpasses: 1, attachments: ATTACHMENTS };
  return {
    kind: "workload",
    layer: "timeline",
    frame,
    labels: [`Frame ${frame}`, PASSES[Math.floor(index / 6)] ?? "", `View ${index % 6}`],
    queue: QUEUE,
    submitNs: frame * FRAME_NS + 3_000_000,
    submission: frame + 1,
    sequence: frame * WORKLOADS_PER_FRAME + index,
    awaitsMeasurement: true,
    ...(index % 3 === 0
      ? { type: "renderpass", command: "vkCmdBeginRenderPass", draws: 100 + ((frame + index) % 7), pass }
      : { type: "compute", command: "vkCmdDispatch", size: { x: 120, y: 68, z: 1 } }),
  };
}

/** @param {number} frame @returns {RecordInput} */
function measurement(frame) {
  const workloads = Array.from({ length: WORKLOADS_PER_FRAME }, (_, index) => ({
    sequence: frame * WORKLOADS_PER_FRAME + index,
    gpuStartNs: frame * FRAME_NS + 3_200_000 + index * 260_000,
    gpuNs: 200_000 + ((frame * 3100 + index * 9770) % 50_000),
  }));
  return { kind: "measurement", layer: "timeline", queue: QUEUE, workloads };
}

/**
 * A game's capture as the timeline layer writes it, a frame to a batch, with GPU times that come a frame late.
 * @param {number} frames
 * @returns {Generator<RecordInput[], void>}
 */
function* sampleCapture(frames) {
  yield [
    { kind: "process", formatVersion: FORMAT_VERSION, program: "game", pid: 1 },
    { kind: "queue", handle: QUEUE },
  ];
  for (let frame = 0; frame < frames; frame++) {
    const startNs = frame * FRAME_NS;
    /** @param {string} command @param {number} fromNs @param {number} toNs */
    const call = (command, fromNs, toNs) => ({
      frame,
      command,
      thread: 1,
      startNs: startNs + fromNs,
      endNs: startNs + toNs,
    });
    yield [
      { kind: "submission", ...call("vkQueueSubmit", 3_000_000, 3_100_000), id: frame + 1, queue: QUEUE },
      ...Array.from({ length: WORKLOADS_PER_FRAME }, (_, index) => workload(frame, index)),
      ...(frame > 0 ? [measurement(frame - 1)] : []),
      { kind: "wait", ...call("vkWaitForFences", 4_000_000, 15_800_000), result: "VK_SUCCESS" },
      { kind: "present", ...call("vkQueuePresentKHR", 16_000_000, FRAME_NS), queue: QUEUE, result: "VK_SUCCESS" },
      {
        kind: "finding",
        layer: "validation",
        id: `VUID-vkCmdFillBuffer-dstOffset-000${frame % 20}`,
        message: `dstOffset (${4096 + frame}) must be less than dstBuffer.size (1024)`,
        command: "vkCmdFillBuffer",
        objects: [{ type: "VkBuffer", handle: "0x55d0c3b00a10", name: "particles", role: "dstBuffer" }],
        labels: [`Frame ${frame}`, "Particles"],
        frame,
        count: 1,
      },
      { kind: "frame", frame, startNs, endNs: startNs + FRAME_NS },
    ];
  }
  yield [measurement(frames - 1)];
}

module.exports = { RECORDS_PER_FRAME, sampleCapture };
