import { defineModule } from "@vkstrata/generator";

/** Counts frames, from presents and from VK_EXT_frame_boundary. */
export default defineModule({
  name: "frames",
  position: "outer",
  uses: ["queue-locks"],
  hooks: ["vkQueueSubmit", "vkQueueSubmit2KHR", "vkQueueBindSparse", "vkQueuePresentKHR"],
  provides: ["VK_EXT_frame_boundary"],
  events: [
    {
      name: "onFrameEnd",
      parameters: { queue: "Queue&", frame: "uint64_t" },
      doc: "A call on this queue ended a frame. What the hook writes to the capture still belongs to that frame.",
    },
  ],
});
