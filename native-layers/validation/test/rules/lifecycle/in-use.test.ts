import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import { execute, fill, pending, recorded, secondary, submit1 } from "./support";

const { breaks, allows } = area(["src/lifecycle/in-use"]);

const GRAPHICS = VK.PIPELINE_BIND_POINT_GRAPHICS;

/** Submits work that uses one object of each type, and gives the calls that destroy them, by ID. */
function useEverything(gpu) {
  const { vk, commandBuffer, commandPool } = gpu;
  const buffer = gpu.buffer();
  const image = gpu.image();
  const imageView = gpu.view(image);
  const renderPass = gpu.defaultRenderPass;
  const framebuffer = gpu.framebuffer({ views: [imageView] });
  const pipeline = gpu.graphicsPipeline();
  const queryPool = vk.vkCreateQueryPool({ pCreateInfo: { queryCount: 1 } });
  const [event, semaphore, fence] = [vk.vkCreateEvent(), vk.vkCreateSemaphore(), vk.vkCreateFence()];
  const setLayout = vk.vkCreateDescriptorSetLayout();
  const layout = vk.vkCreatePipelineLayout({ pCreateInfo: { pSetLayouts: [setLayout] } });
  const descriptorPool = vk.vkCreateDescriptorPool({
    pCreateInfo: {
      flags: VK.DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
      maxSets: 1,
      pPoolSizes: [{ descriptorCount: 1 }],
    },
  });
  const [set] = vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool, pSetLayouts: [setLayout] } });
  const inner = secondary(gpu, {}, fill(buffer));
  execute(inner)(vk);
  vk.vkCmdResetQueryPool({ queryPool, queryCount: 1 });
  vk.vkCmdSetEvent({ event, stageMask: VK.PIPELINE_STAGE_TRANSFER_BIT });
  gpu.beginRenderPass({ framebuffer });
  vk.vkCmdBindPipeline({ pipelineBindPoint: GRAPHICS, pipeline });
  vk.vkCmdBindDescriptorSets({ pipelineBindPoint: GRAPHICS, layout, pDescriptorSets: [set] });
  vk.vkCmdEndRenderPass();
  gpu.submit({ pSignalSemaphores: [semaphore], fence });
  return {
    "vkDestroyFramebuffer-framebuffer-00892": { framebuffer },
    "vkDestroyImageView-imageView-01026": { imageView },
    "vkDestroyImage-image-01000": { image },
    "vkDestroyBuffer-buffer-00922": { buffer },
    "vkFreeMemory-memory-00677": { memory: gpu.memoryOf(image) },
    "vkDestroyPipeline-pipeline-00765": { pipeline },
    "vkDestroyRenderPass-renderPass-00873": { renderPass },
    "vkDestroyQueryPool-queryPool-00793": { queryPool },
    "vkDestroyEvent-event-01145": { event },
    "vkDestroySemaphore-semaphore-01137": { semaphore },
    "vkResetFences-pFences-01123": { pFences: [fence] },
    "vkDestroyFence-fence-01120": { fence },
    "vkFreeDescriptorSets-pDescriptorSets-00309": { descriptorPool, pDescriptorSets: [set] },
    "vkResetDescriptorPool-descriptorPool-00313": { descriptorPool },
    "vkDestroyDescriptorPool-descriptorPool-00303": { descriptorPool },
    "vkFreeCommandBuffers-pCommandBuffers-00047": { commandPool, pCommandBuffers: [commandBuffer, inner] },
    "vkResetCommandPool-commandPool-00040": { commandPool },
    "vkDestroyCommandPool-commandPool-00041": { commandPool },
  };
}

const destroy = (gpu, id, params) => gpu.vk.call(id.split("-")[0], params);
const IDS = `vkDestroyFramebuffer-framebuffer-00892 vkDestroyImageView-imageView-01026 vkDestroyImage-image-01000
  vkDestroyBuffer-buffer-00922 vkFreeMemory-memory-00677 vkDestroyPipeline-pipeline-00765
  vkDestroyRenderPass-renderPass-00873 vkDestroyQueryPool-queryPool-00793 vkDestroyEvent-event-01145
  vkDestroySemaphore-semaphore-01137 vkResetFences-pFences-01123 vkDestroyFence-fence-01120
  vkFreeDescriptorSets-pDescriptorSets-00309 vkResetDescriptorPool-descriptorPool-00313
  vkDestroyDescriptorPool-descriptorPool-00303 vkFreeCommandBuffers-pCommandBuffers-00047
  vkResetCommandPool-commandPool-00040 vkDestroyCommandPool-commandPool-00041`.split(/\s+/);

breaks(IDS, (gpu) => {
  for (const [id, params] of Object.entries(useEverything(gpu))) destroy(gpu, id, params);
});
allows("destroying all that once the queue is idle", (gpu) => {
  const calls = useEverything(gpu);
  gpu.vk.vkQueueWaitIdle();
  for (const [id, params] of Object.entries(calls)) destroy(gpu, id, params);
});

breaks(
  ["vkDestroySampler-sampler-01082", "vkDestroyBufferView-bufferView-00936", "vkDestroyBuffer-buffer-00922"],
  {
    extensions: ["VK_KHR_push_descriptor"],
  },
  (gpu) => {
    const { vk } = gpu;
    const buffer = gpu.buffer({ usage: VK.BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT });
    const bufferView = vk.vkCreateBufferView({
      pCreateInfo: { buffer, format: VK.FORMAT_R32_UINT, range: VK.WHOLE_SIZE },
    });
    const sampler = vk.vkCreateSampler();
    const writes = [
      { dstBinding: 0, descriptorType: VK.DESCRIPTOR_TYPE_SAMPLER, pImageInfo: [{ sampler }] },
      { dstBinding: 1, descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, pTexelBufferView: [bufferView] },
    ];
    const pBindings = writes.map(({ dstBinding: binding, descriptorType }) => ({
      binding,
      descriptorType,
      descriptorCount: 1,
      stageFlags: VK.SHADER_STAGE_ALL,
    }));
    const flags = VK.DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
    const pSetLayouts = [vk.vkCreateDescriptorSetLayout({ pCreateInfo: { flags, pBindings } })];
    const layout = vk.vkCreatePipelineLayout({ pCreateInfo: { pSetLayouts } });
    vk.vkCmdPushDescriptorSetKHR({
      layout,
      pDescriptorWrites: writes.map((write) => ({ ...write, descriptorCount: 1 })),
    });
    gpu.submit();
    vk.vkDestroySampler({ sampler });
    vk.vkDestroyBufferView({ bufferView });
    vk.vkDestroyBuffer({ buffer });
  },
);

breaks("vkDestroyBuffer-buffer-00922", (gpu) => {
  // Among enough others for the set of uses to grow.
  const buffers = Array.from({ length: 80 }, () => gpu.buffer());
  for (const buffer of [...buffers, ...buffers]) fill(buffer)(gpu.vk);
  gpu.submit();
  gpu.vk.vkDestroyBuffer({ buffer: buffers[70] });
});
allows("destroying what is recorded but not submitted, and what only earlier work used", (gpu) => {
  const [earlier, unsubmitted] = [gpu.buffer(), gpu.buffer()];
  const fence = gpu.vk.vkCreateFence();
  submit1(gpu, { buffers: [recorded(gpu, {}, fill(earlier))] }, { fence });
  pending(gpu);
  recorded(gpu, {}, fill(unsubmitted));
  gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
  for (const buffer of [earlier, unsubmitted]) gpu.vk.vkDestroyBuffer({ buffer });
});
allows(
  "destroying a new object that has the handle of one that was used",
  { driver: "test", khronosDiffers: "It wraps handles, so none repeats" },
  (gpu) => {
    gpu.app.driver.reuseHandles("VkBuffer");
    const buffer = gpu.buffer();
    fill(buffer)(gpu.vk);
    gpu.submitAndWait();
    gpu.vk.vkDestroyBuffer({ buffer });
    gpu.submit();
    expect(gpu.buffer()).toBe(buffer);
    gpu.vk.vkDestroyBuffer({ buffer });
  },
);

test("the message names the object, the command buffer and the queue", () => {
  const gpu = openGpu({ layers: ["validation"] });
  const buffer = gpu.name(gpu.buffer(), "particles");
  gpu.name(gpu.queue, "main queue");
  pending(gpu, gpu.name(recorded(gpu, {}, fill(buffer)), "simulation"));
  gpu.vk.vkDestroyBuffer({ buffer });
  const [{ text }] = gpu.takeMessages();
  expect(text).toMatch(
    /buffer +VkBuffer \S+ "particles"\s+used by +VkCommandBuffer \S+ "simulation"\s+pending on +VkQueue \S+ "main queue"/,
  );
  gpu.app.kill();
});
