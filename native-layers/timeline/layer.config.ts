import { defineLayer } from "@vkstrata/generator";

export default defineLayer({
  name: "timeline",
  description: "Records every frame, and each render pass, dispatch and transfer in it",
  purposes: ["profiling", "tracing"],
  uses: ["command-stream"],
  hooks: ["onWorkloadSubmitted"],
  defaults: { capture_dir: "vkstrata-out" },
});
