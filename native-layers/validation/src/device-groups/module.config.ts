import { defineModule } from "@vkstrata/generator";

/** Follows the device masks of command buffers. */
export default defineModule({
  name: "device-masks",
  hooks: ["onRecordingBegin", "vkCmdSetDeviceMask", "onRenderPassBegin", "vkCmdBeginRendering"],
});
