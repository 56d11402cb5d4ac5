// What src/passes keeps of a render pass, whichever form made it.
import type { u32 } from "@vkstrata/rules";

export declare function attachmentCountOf(renderPass: VkRenderPass): u32;
export declare function attachmentOf(renderPass: VkRenderPass, index: u32): VkAttachmentDescription;
/** The usage that its roles as input, colour, resolve and depth/stencil attachment call for. */
export declare function rolesOf(renderPass: VkRenderPass, index: u32): u32;
export declare function resolvesDepthInto(renderPass: VkRenderPass, index: u32): boolean;
/** Those of all subpasses that use the attachment. */
export declare function viewsOf(renderPass: VkRenderPass, index: u32): u32;
export declare function isMultiview(renderPass: VkRenderPass): boolean;
export declare function clearValuesNeededBy(renderPass: VkRenderPass): u32;

/** The different layouts that an attachment goes through. With `stencil`, those given for its stencil alone. */
export declare function layoutCountOf(renderPass: VkRenderPass, index: u32, stencil: boolean): u32;
export declare function layoutOf(renderPass: VkRenderPass, index: u32, stencil: boolean, nth: u32): VkImageLayout;

/** These compare it with the pass that a framebuffer was made for, which may be gone by now. */
export declare function hasSameSubpasses(renderPass: VkRenderPass, framebuffer: VkFramebuffer): boolean;
export declare function hasSameViewMasks(renderPass: VkRenderPass, framebuffer: VkFramebuffer): boolean;
export declare function hasSameDependencies(renderPass: VkRenderPass, framebuffer: VkFramebuffer): boolean;
/** Whether it is the last pass that was begun with the framebuffer without an error. Neither can have changed. */
export declare function isKnownToSuit(renderPass: VkRenderPass, framebuffer: VkFramebuffer): boolean;
