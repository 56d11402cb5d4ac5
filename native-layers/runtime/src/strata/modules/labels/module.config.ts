import { defineModule } from "@vkstrata/generator";

/** Follows the labels of VK_EXT_debug_utils and the markers of VK_EXT_debug_marker. */
export default defineModule({
  name: "labels",
  position: "inner",
  uses: ["queue-locks"],
  includes: ["strata/modules/labels/label_log.h"],
  hooks: [
    "vkBeginCommandBuffer",
    "vkCmdBeginDebugUtilsLabelEXT",
    "vkCmdDebugMarkerBeginEXT",
    { name: "onLabelEnd", commands: ["vkCmdEndDebugUtilsLabelEXT", "vkCmdDebugMarkerEndEXT"] },
    "vkCmdExecuteCommands",
    "vkQueueBeginDebugUtilsLabelEXT",
    "vkQueueEndDebugUtilsLabelEXT",
    "vkQueueSubmit",
    "vkQueueSubmit2KHR",
  ],
});
