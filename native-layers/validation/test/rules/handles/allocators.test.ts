import { compileGlsl, VK } from "@vkstrata/testkit";
import { area } from "../area";
import { UNCHECKED } from "../resources/support";

const { breaks, allows } = area(["handles/allocators"], { driver: "test", features: ["privateData"], present: true });

const SAMPLED = { descriptorType: VK.DESCRIPTOR_TYPE_SAMPLED_IMAGE, descriptorCount: 1 };
const IMAGE = { imageType: 1, format: VK.FORMAT_R8_UNORM, mipLevels: 1, arrayLayers: 1, samples: 1, usage: 1 };

/** The type, the word in its IDs, the first of their two numbers, and its create info. */
const TYPES = [
  ["CommandPool", "commandPool", 42, () => ({})],
  ["Fence", "fence", 1121, () => ({})],
  ["Semaphore", "semaphore", 1138, () => ({})],
  ["Event", "event", 1146, () => ({})],
  ["RenderPass", "renderPass", 874, () => ({ pSubpasses: [{}] })],
  [
    "Framebuffer",
    "framebuffer",
    893,
    (gpu) => ({ renderPass: gpu.renderPass({ attachments: [] }), width: 1, height: 1, layers: 1 }),
  ],
  ["ShaderModule", "shaderModule", 1092, () => ({ pCode: compileGlsl("comp", "void main() {}") })],
  ["Pipeline", "pipeline", 766, (gpu) => gpu.computePipelineInfo()],
  ["PipelineCache", "pipelineCache", 771, () => ({})],
  ["Buffer", "buffer", 923, () => ({ size: 4, usage: 1 })],
  [
    "BufferView",
    "bufferView",
    937,
    (gpu) => ({
      buffer: gpu.buffer({ usage: VK.BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT }),
      format: VK.FORMAT_R8_UNORM,
      range: 4,
    }),
  ],
  ["Image", "image", 1001, () => ({ ...IMAGE, extent: { width: 1, height: 1, depth: 1 } })],
  [
    "ImageView",
    "imageView",
    1027,
    (gpu, image = gpu.image()) => ({
      image,
      viewType: 1,
      format: VK.FORMAT_R8G8B8A8_UNORM,
      subresourceRange: gpu.wholeRange(image),
    }),
  ],
  ["Sampler", "sampler", 1083, () => ({})],
  ["DescriptorSetLayout", "descriptorSetLayout", 284, () => ({})],
  ["PipelineLayout", "pipelineLayout", 299, () => ({})],
  ["DescriptorPool", "descriptorPool", 304, () => ({ maxSets: 1, pPoolSizes: [{ descriptorCount: 1 }] })],
  [
    "DescriptorUpdateTemplate",
    "descriptorSetLayout",
    356,
    ({ vk }) => ({
      pDescriptorUpdateEntries: [SAMPLED],
      descriptorSetLayout: vk.vkCreateDescriptorSetLayout({
        pCreateInfo: { pBindings: [{ ...SAMPLED, stageFlags: 1 }] },
      }),
    }),
  ],
  ["QueryPool", "queryPool", 794, () => ({ queryCount: 1 })],
  ["PrivateDataSlot", "privateDataSlot", 4062, () => ({})],
  ["SurfaceKHR", "surface", 1267, () => ({})],
  ["SwapchainKHR", "swapchain", 1283, (gpu) => gpu.swapchainInfo({ surface: gpu.surface() })],
] as const;

const idsOf = (step: number) =>
  TYPES.map(([type, word, number]) => `vkDestroy${type}-${word}-${String(number + step).padStart(5, "0")}`);

const makeAndDestroy = (atCreation: boolean, atDestruction: boolean) => (gpu) => {
  const { pAllocator } = gpu.app.allocator();
  for (const [type, , , infoOf] of TYPES) {
    const given = atCreation ? { pAllocator } : {};
    const object =
      type === "Pipeline"
        ? gpu.strict.vkCreateComputePipelines({ pCreateInfos: [infoOf(gpu)], ...given })[0]
        : gpu.strict[`vkCreate${type === "SurfaceKHR" ? "HeadlessSurfaceEXT" : type}`]({
            pCreateInfo: infoOf(gpu),
            ...given,
          });
    const parameter = type[0].toLowerCase() + type.slice(1).replace("KHR", "");
    gpu.vk[`vkDestroy${type}`]({ [parameter]: object, ...(atDestruction && { pAllocator }) });
  }
};

allows("callbacks at both ends", makeAndDestroy(true, true));
breaks(idsOf(0), makeAndDestroy(true, false));
breaks(idsOf(1), makeAndDestroy(false, true));

allows("callbacks for a null handle, and none for an object that takes the place of one that had them", (gpu) => {
  const { pAllocator } = gpu.app.allocator();
  gpu.vk.vkDestroyFence({ pAllocator });
  gpu.vk.vkDestroyFence({ fence: gpu.vk.vkCreateFence({ pAllocator }), pAllocator });
  gpu.vk.vkDestroyFence({ fence: gpu.vk.vkCreateFence() });
});

for (const [step, atCreation] of [true, false].entries()) {
  const ends = (gpu) => (atCreation ? [gpu.app.allocator().pAllocator, null] : [null, gpu.app.allocator().pAllocator]);
  breaks(`vkDestroyDevice-device-00${379 + step}`, UNCHECKED, (gpu) => {
    const [first, last] = ends(gpu);
    const pCreateInfo = { pQueueCreateInfos: [{ pQueuePriorities: [1] }] };
    gpu.vk.vkDestroyDevice({ device: gpu.vk.vkCreateDevice({ pCreateInfo, pAllocator: first }), pAllocator: last });
  });
  breaks(`vkDestroyInstance-instance-00${630 + step}`, (gpu) => {
    const [first, last] = ends(gpu);
    const instance = gpu.vk.vkCreateInstance({ pCreateInfo: gpu.app.instanceInfo(), pAllocator: first });
    gpu.vk.vkDestroyInstance({ instance, pAllocator: last });
  });
}

breaks(
  ["pfnAllocation-00632", "pfnReallocation-00633", "pfnFree-00634", "pfnInternalAllocation-00635"].map(
    (end) => `VkAllocationCallbacks-${end}`,
  ),
  (gpu) => gpu.vk.vkCreateFence({ pAllocator: { pfnInternalFree: gpu.app.allocator().pAllocator.pfnFree } }),
);
