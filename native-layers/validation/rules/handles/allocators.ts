// Whether two sets of callbacks are compatible cannot be seen, so only their presence is compared.
import { must, on } from "@vkstrata/rules";

/** Of the object that the call destroys. */
declare function wasMadeWithAllocator(): boolean;
/** Has no answer for a null handle, for which any allocator will do. */
declare function wasMadeWithoutAllocator(): boolean;

const matches =
  (missingId: string, unwantedId: string) =>
  ({ pAllocator }: { pAllocator: VkAllocationCallbacks | null }): void => {
    if (pAllocator === null)
      must(
        missingId,
        !wasMadeWithAllocator(),
        "pAllocator is null, but the object was created with allocation callbacks",
      );
    else must(unwantedId, !wasMadeWithoutAllocator(), "pAllocator must be null, as it was when the object was created");
  };

on("vkDestroyInstance", matches("instance-00630", "instance-00631"));
on("vkDestroyDevice", matches("device-00379", "device-00380"));
on("vkDestroyCommandPool", matches("commandPool-00042", "commandPool-00043"));
on("vkDestroyFence", matches("fence-01121", "fence-01122"));
on("vkDestroySemaphore", matches("semaphore-01138", "semaphore-01139"));
on("vkDestroyEvent", matches("event-01146", "event-01147"));
on("vkDestroyRenderPass", matches("renderPass-00874", "renderPass-00875"));
on("vkDestroyFramebuffer", matches("framebuffer-00893", "framebuffer-00894"));
on("vkDestroyShaderModule", matches("shaderModule-01092", "shaderModule-01093"));
on("vkDestroyPipeline", matches("pipeline-00766", "pipeline-00767"));
on("vkDestroyPipelineCache", matches("pipelineCache-00771", "pipelineCache-00772"));
on("vkDestroyBuffer", matches("buffer-00923", "buffer-00924"));
on("vkDestroyBufferView", matches("bufferView-00937", "bufferView-00938"));
on("vkDestroyImage", matches("image-01001", "image-01002"));
on("vkDestroyImageView", matches("imageView-01027", "imageView-01028"));
on("vkDestroySampler", matches("sampler-01083", "sampler-01084"));
on("vkDestroyDescriptorSetLayout", matches("descriptorSetLayout-00284", "descriptorSetLayout-00285"));
on("vkDestroyPipelineLayout", matches("pipelineLayout-00299", "pipelineLayout-00300"));
on("vkDestroyDescriptorPool", matches("descriptorPool-00304", "descriptorPool-00305"));
on("vkDestroyDescriptorUpdateTemplate", matches("descriptorSetLayout-00356", "descriptorSetLayout-00357"));
on("vkDestroyQueryPool", matches("queryPool-00794", "queryPool-00795"));
on("vkDestroyPrivateDataSlot", matches("privateDataSlot-04062", "privateDataSlot-04063"));
on("vkDestroySurfaceKHR", matches("surface-01267", "surface-01268"));
on("vkDestroySwapchainKHR", matches("swapchain-01283", "swapchain-01284"));

on("VkAllocationCallbacks", (callbacks) => {
  must("pfnAllocation-00632", callbacks.pfnAllocation !== null);
  must("pfnReallocation-00633", callbacks.pfnReallocation !== null);
  must("pfnFree-00634", callbacks.pfnFree !== null);
  must(
    "pfnInternalAllocation-00635",
    (callbacks.pfnInternalAllocation === null) === (callbacks.pfnInternalFree === null),
    "pfnInternalAllocation and pfnInternalFree must both be given, or neither",
  );
});
