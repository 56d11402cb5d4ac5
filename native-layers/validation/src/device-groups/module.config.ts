import { defineModule } from "@vkstrata/generator";

/** Follows the device masks of command buffers and of acquired images. */
export default defineModule({
  name: "device-masks",
  hooks: [
    "onRecordingBegin",
    "vkCmdSetDeviceMask",
    "onRenderPassBegin",
    "vkCmdBeginRendering",
    "vkAcquireNextImageKHR",
    "vkAcquireNextImage2KHR",
  ],
});
