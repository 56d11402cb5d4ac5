// What the layer has seen the program do. See src/resources/tracked_facts.cpp.
import { type u32, type u64 } from "@vkstrata/rules";

/** Whether it needs no binding, or is bound to memory that has not been freed. */
export declare function bufferHasMemory(buffer: VkBuffer): boolean;
/** One plane of a disjoint image is enough. */
export declare function imageHasMemory(image: VkImage): boolean;

export declare function bufferWasBound(buffer: VkBuffer): boolean;
/** `plane` is an aspect, or 0 for any part of the image. */
export declare function imageWasBound(image: VkImage, plane: u32): boolean;

/** Its size is never VK_WHOLE_SIZE. */
export declare function currentMapping(memory: VkDeviceMemory): VkMappedMemoryRange | null;

export declare function liveAllocations(): u64;
export declare function liveSamplers(): u64;
/** The samplers among those that have a custom border colour. */
export declare function liveCustomBorders(): u64;

/** That of the call's device. */
export declare function ownDeviceInfo(): VkDeviceCreateInfo;
