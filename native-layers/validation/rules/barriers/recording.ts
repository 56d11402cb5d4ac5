// What barriers ask about the command buffer that they are recorded in.
import { type u32 } from "@vkstrata/rules";

/** The index of the queue family of its pool. */
export declare function recordingFamily(): u32;
/** Both are false where the layer cannot tell. */
export declare function isSurelyInsidePass(): boolean;
export declare function isSurelyOutsidePass(): boolean;
