// What the driver answers. A struct lasts until the next answer of its type. See src/resources/driver_facts.cpp.
import { type u32 } from "@vkstrata/rules";

export declare function bufferRequirements(buffer: VkBuffer): VkMemoryRequirements;
/** `plane` is an aspect of a disjoint image, or 0 for any other image. If there is one plane, either will do. */
export declare function imageRequirements(image: VkImage, plane: u32): VkMemoryRequirements;

export declare function bufferNeedsOwnMemory(buffer: VkBuffer): boolean;
export declare function imageNeedsOwnMemory(image: VkImage): boolean;

/** Null if the device has no such images. */
export declare function imageCreationLimits(info: VkImageCreateInfo): VkImageFormatProperties | null;

/** What the device can do with one type of external handle. */
export declare function externalImageSupport(info: VkImageCreateInfo, handleType: u32): VkExternalMemoryProperties;
export declare function externalBufferSupport(info: VkBufferCreateInfo, handleType: u32): VkExternalMemoryProperties;
