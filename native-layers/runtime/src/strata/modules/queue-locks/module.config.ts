import { defineModule } from "@vkstrata/generator";

/** Keeps a queue's state to one thread at a time, where the program has left that to the driver. */
export default defineModule({
  name: "queue-locks",
  position: "outer",
  hooks: [
    "vkCreateDevice",
    // A wait changes no such state, and must not hold up the thread that would end it.
    {
      name: "onQueueCall",
      commands: ({ name, params }) => params[0]?.type === "VkQueue" && name !== "vkQueueWaitIdle",
    },
  ],
});
