// What src/descriptors keeps of layouts, which may be gone by now. See src/descriptors/layout_facts.cpp.
import type { u32, u64 } from "@vkstrata/rules";

// A null `set` stands for the layout that the call implies: that of a push, or of a template that is being made.

export declare function hasBinding(set: VkDescriptorSet | null, binding: u32): boolean;
export declare function typeOf(set: VkDescriptorSet | null, binding: u32): VkDescriptorType;
/** 0 if there is no such binding. A variable count is that of the set. */
export declare function countOf(set: VkDescriptorSet | null, binding: u32): u32;
export declare function hasBindingsFrom(set: VkDescriptorSet | null, binding: u32): boolean;
export declare function hasImmutableSamplers(set: VkDescriptorSet | null, binding: u32): boolean;
/** Whether submitted work has the set bound, and the binding cannot be updated meanwhile. */
export declare function isHeldByPendingWork(set: VkDescriptorSet | null, binding: u32): boolean;
export declare function layoutFlagsOf(set: VkDescriptorSet | null): u32;

/** How many descriptors come before the binding. */
export declare function positionOf(set: VkDescriptorSet | null, binding: u32): u64;
/** How many it holds together with all later ones. */
export declare function descriptorsFrom(set: VkDescriptorSet | null, binding: u32): u64;

// Of the bindings that hold the first `end` descriptors from this one on:

export declare function agreeInType(set: VkDescriptorSet | null, binding: u32, end: u64): boolean;
export declare function agreeInSamplers(set: VkDescriptorSet | null, binding: u32, end: u64): boolean;

/** Whether that set of the layout was made for push descriptors. */
export declare function isPushedSet(layout: VkPipelineLayout, set: u32): boolean;
/** Whether the call pushes descriptors, rather than updating a set. */
export declare function isPush(): boolean;
