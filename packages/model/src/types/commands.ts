import type { Definition } from "./common";
import type { Param } from "./declarations";

/** Where a command may be recorded, relative to a render pass or a video coding scope. */
export type CommandScope = "NONE" | "INSIDE" | "OUTSIDE" | "BOTH";

/** An alias is a command of its own here, with the parameters and properties of the one that it stands for. */
export interface Command extends Definition {
  /** The canonical command, if this one is an alias. Only canonical commands have `aliases`. */
  alias: string | null;
  /** The C type of the result, such as `VkResult` or `void`. */
  returnType: string;
  params: Param[];
  /** Global commands, and those of an instance or physical device. */
  instance: boolean;
  /** Commands of a device, queue or command buffer. */
  device: boolean;
  /**
   * Of "action", "state", "synchronization" and "indirection". Old releases (1.1.130 and 1.2.198 among them) do not
   * record tasks: there it is empty for every command, and `VulkanObject.hasTasks` is false.
   */
  tasks: string[];
  /** The queues that support it, as names of VkQueueFlagBits in every release. */
  queues: string[];
  /** It works on a device that was created with no queues. */
  allowNoQueues: boolean;
  successCodes: string[];
  errorCodes: string[];
  /** It may be recorded in a primary command buffer. */
  primary: boolean;
  secondary: boolean;
  renderPass: CommandScope;
  /** "NONE" on a recorded command means that the registry is silent, which the specification reads as outside. */
  videoCoding: CommandScope;
  /** Whether conditional rendering affects it. Null where the registry is silent. */
  conditionalRendering: boolean | null;
  /** Objects that the caller must lock although they are not parameters, in the registry's prose. */
  implicitExternSyncParams: string[];
  /** The loader exports it. Null in releases that do not record this. */
  exported: boolean | null;
}
