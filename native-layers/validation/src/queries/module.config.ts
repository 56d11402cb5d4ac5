import { defineModule } from "@vkstrata/generator";

/** Follows which queries are active, and reports those that are used without a reset. */
export default defineModule({
  name: "queries",
  hooks: [
    "vkBeginCommandBuffer",
    "vkCmdBeginQuery",
    "vkCmdBeginQueryIndexedEXT",
    "vkCmdEndQuery",
    "vkCmdEndQueryIndexedEXT",
    "vkCmdWriteTimestamp",
    "vkCmdWriteTimestamp2",
    "vkCmdResetQueryPool",
    "vkCmdCopyQueryPoolResults",
    "vkResetQueryPool",
    {
      name: "onSubpassBoundary",
      commands: (command) => /^vkCmd((Begin|End)Render(Pass|ing)|NextSubpass)/.test(command.name),
    },
  ],
});
