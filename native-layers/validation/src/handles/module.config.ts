import { defineModule } from "@vkstrata/generator";

/** Reports leaks, and calls on a device, queue or command buffer that is not known. */
export default defineModule({
  name: "handles",
  hooks: ["onUnknownHandle", "vkDestroyDevice", "vkDestroyInstance"],
});
