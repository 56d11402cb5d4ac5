import { defineModule } from "@vkstrata/generator";

/** Makes the runtime's instance and device before any other hook needs them, and deletes them after the last. */
export default defineModule({
  name: "arrival",
  position: "first",
  always: true,
  hooks: ["vkCreateInstance", "vkDestroyInstance", "vkCreateDevice", "vkDestroyDevice"],
  includes: ["strata/remote/request.h"],
  events: [
    {
      name: "onHostRequest",
      parameters: { request: "const remote::HostRequest&", answer: "remote::Answer&" },
      doc: "The remote host asks for something. It is called on a thread of the runtime's, at any time.",
    },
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
      description: "The folder for this process's capture. With none, this layer starts no file.",
    },
    remote: {
      type: "text",
      default: "",
      description: "Where `vkstrata serve` listens: `HOST:PORT` or `unix:PATH`. The capture is sent there too.",
    },
    remote_token: { type: "text", default: "", description: "The token that the host was given." },
    remote_buffer_kib: {
      type: "integer",
      min: 4,
      max: 4 * 2 ** 20,
      default: 16 * 1024,
      description: "How much is kept while the host is slow or away. What does not fit is counted and left out.",
    },
  },
});
