import { defineModule } from "@vkstrata/generator";

/** Makes the runtime's instance and device before any other hook needs them, and deletes them after the last. */
export default defineModule({
  name: "arrival",
  position: "first",
  always: true,
  hooks: ["vkCreateInstance", "vkDestroyInstance", "vkCreateDevice", "vkDestroyDevice"],
  events: [
    {
      name: "onUnknownHandle",
      parameters: { call: "CallContext&", type: "VkObjectType", handle: "uint64_t" },
      doc: "A command was called on a dispatchable handle that is not alive. No other hook sees the call.",
    },
  ],
  settings: {
    capture_dir: {
      type: "folder",
      default: "",
      description: "The folder for this process's capture. With none, this layer starts no capture.",
    },
  },
});
