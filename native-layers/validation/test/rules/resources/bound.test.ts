import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { allocate, aspect, fake, flags } from "./support";

const { breaks, allows } = area(["resources/bound"], {
  features: ["synchronization2", "drawIndirectCount", "bufferDeviceAddress"],
});

const UNBOUND = { memory: false };
const GENERAL = VK.IMAGE_LAYOUT_GENERAL;
const LAYER = { aspectMask: aspect("COLOR"), layerCount: 1 };
const ONE_TEXEL = { width: 1, height: 1, depth: 1 };
const CORNERS = [{}, { x: 1, y: 1, z: 1 }];
const BETWEEN_IMAGES = { srcSubresource: LAYER, dstSubresource: LAYER };
const WITH_BUFFER = { imageSubresource: LAYER, imageExtent: ONE_TEXEL };

for (const [name, source, destination, region, sourceInfo] of [
  ["CopyBuffer", "srcBuffer-00119", "dstBuffer-00121", { size: 4 }],
  ["CopyImage", "srcImage-01546", "dstImage-01547", { ...BETWEEN_IMAGES, extent: ONE_TEXEL }],
  ["CopyBufferToImage", "srcBuffer-00176", "dstImage-00178", WITH_BUFFER],
  ["CopyImageToBuffer", "srcImage-00187", "dstBuffer-00192", WITH_BUFFER],
  ["BlitImage", "srcImage-00220", "dstImage-00225", { ...BETWEEN_IMAGES, srcOffsets: CORNERS, dstOffsets: CORNERS }],
  ["ResolveImage", "srcImage-00256", "dstImage-00258", { ...BETWEEN_IMAGES, extent: ONE_TEXEL }, { samples: 4 }],
]) {
  const side = (gpu, id, info) => {
    const [member] = id.split("-");
    return member.endsWith("Image")
      ? { [member]: gpu.image(info), [`${member}Layout`]: GENERAL }
      : { [member]: gpu.buffer(info) };
  };
  const params = (gpu, backing) => ({
    ...side(gpu, source, { ...sourceInfo, ...backing }),
    ...side(gpu, destination, backing),
    pRegions: [region],
  });
  const ids = (owner) => [`${owner}-${source}`, `${owner}-${destination}`];
  allows(`vkCmd${name} with memory`, (gpu) => gpu.vk[`vkCmd${name}`](params(gpu, {})));
  breaks(ids(`vkCmd${name}`), (gpu) => gpu.vk[`vkCmd${name}`](params(gpu, UNBOUND)));
  breaks(ids(`Vk${name}Info2`), (gpu) => gpu.vk[`vkCmd${name}2`]({ [`p${name}Info`]: params(gpu, UNBOUND) }));
}

const STAGES = { srcStageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT, dstStageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT };
const fill = (gpu, dstBuffer) => gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
const barrier2 = (gpu, pDependencyInfo) => gpu.vk.vkCmdPipelineBarrier2({ pDependencyInfo });
const bufferBarrier = (buffer) => ({ pBufferMemoryBarriers: [{ buffer, size: 4 }] });
const imageBarrier = (gpu, image) => ({
  pImageMemoryBarriers: [{ image, newLayout: GENERAL, subresourceRange: gpu.wholeRange(image) }],
});

for (const [id, use, info] of [
  ["vkCmdFillBuffer-dstBuffer-00031", fill],
  [
    "vkCmdUpdateBuffer-dstBuffer-00035",
    ({ vk }, dstBuffer) => vk.vkCmdUpdateBuffer({ dstBuffer, pData: new Uint8Array(4) }),
  ],
  [
    "vkCmdCopyQueryPoolResults-dstBuffer-00826",
    ({ vk }, dstBuffer) => {
      const queryPool = vk.vkCreateQueryPool({ pCreateInfo: { queryCount: 1 } });
      vk.vkCmdCopyQueryPoolResults({ queryPool, queryCount: 1, dstBuffer, stride: 4 });
    },
  ],
  [
    "VkBufferMemoryBarrier-buffer-01931",
    ({ vk }, buffer) => vk.vkCmdPipelineBarrier({ ...STAGES, ...bufferBarrier(buffer) }),
  ],
  ["VkBufferMemoryBarrier2-buffer-01931", (gpu, buffer) => barrier2(gpu, bufferBarrier(buffer))],
  ["vkCmdBindIndexBuffer-buffer-00434", ({ vk }, buffer) => vk.vkCmdBindIndexBuffer({ buffer })],
  [
    "vkCmdBindVertexBuffers-pBuffers-00628",
    ({ vk }, buffer) => vk.vkCmdBindVertexBuffers({ pBuffers: [buffer], pOffsets: [0] }),
  ],
  [
    "vkCmdBindVertexBuffers2-pBuffers-03360",
    ({ vk }, buffer) => vk.vkCmdBindVertexBuffers2({ pBuffers: [buffer], pOffsets: [0] }),
  ],
  ["vkCmdDispatchIndirect-buffer-02708", ({ vk }, buffer) => vk.vkCmdDispatchIndirect({ buffer })],
  [
    "VkBufferViewCreateInfo-buffer-00935",
    ({ vk }, buffer) => vk.vkCreateBufferView({ pCreateInfo: { buffer, format: VK.FORMAT_R32_UINT, range: 4 } }),
    { usage: VK.BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT },
  ],
  [
    "VkBufferDeviceAddressInfo-buffer-02600",
    ({ vk }, buffer) => vk.vkGetBufferDeviceAddress({ pInfo: { buffer } }),
    { usage: VK.BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT },
  ],
]) {
  breaks(id, (gpu) => use(gpu, gpu.buffer({ ...UNBOUND, ...info })));
}

for (const command of ["vkCmdDrawIndirect", "vkCmdDrawIndexedIndirect"]) {
  const draw = (name, more) => (gpu) => {
    const buffer = gpu.buffer(UNBOUND);
    gpu.beginRenderPass();
    gpu.vk[name]({ buffer, stride: 32, ...more(buffer) });
  };
  breaks(
    `${command}-buffer-02708`,
    draw(command, () => ({ drawCount: 1 })),
  );
  breaks(
    [`${command}Count-buffer-02708`, `${command}Count-countBuffer-02714`],
    draw(`${command}Count`, (countBuffer) => ({ countBuffer, maxDrawCount: 1 })),
  );
}

const cleared = (gpu, image) => ({ image, imageLayout: GENERAL, pRanges: [gpu.wholeRange(image)] });
for (const [id, use, info] of [
  ["VkImageViewCreateInfo-image-01020", (gpu, image) => gpu.view(image)],
  ["VkImageMemoryBarrier-image-01932", (gpu, image) => gpu.transition(image, VK.IMAGE_LAYOUT_UNDEFINED, GENERAL)],
  ["VkImageMemoryBarrier2-image-01932", (gpu, image) => barrier2(gpu, imageBarrier(gpu, image))],
  [
    "vkCmdClearColorImage-image-00003",
    (gpu, image) => gpu.vk.vkCmdClearColorImage({ ...cleared(gpu, image), pColor: {} }),
  ],
  [
    "vkCmdClearDepthStencilImage-image-00010",
    (gpu, image) => gpu.vk.vkCmdClearDepthStencilImage(cleared(gpu, image)),
    { format: VK.FORMAT_D32_SFLOAT },
  ],
]) {
  breaks(id, (gpu) => use(gpu, gpu.image({ ...UNBOUND, ...info })));
}

breaks("vkCmdFillBuffer-dstBuffer-00031", (gpu) => {
  const buffer = gpu.buffer();
  gpu.vk.vkFreeMemory({ memory: gpu.memoryOf(buffer) });
  allocate(gpu);
  fill(gpu, buffer);
});
breaks("vkCmdFillBuffer-dstBuffer-00031", (gpu) => {
  gpu.vk.vkDestroyBuffer({ buffer: gpu.buffer() });
  fill(gpu, gpu.buffer(UNBOUND));
});

allows("a buffer that was bound in a batch", (gpu) => {
  const pBindInfos = [0, 1].map(() => ({ buffer: gpu.buffer(UNBOUND), memory: allocate(gpu) }));
  gpu.vk.vkBindBufferMemory2({ pBindInfos });
  fill(gpu, pBindInfos[1].buffer);
});
allows("sparse resources", fake(["sparseBinding"]), (gpu) => {
  fill(gpu, gpu.buffer({ ...UNBOUND, flags: VK.BUFFER_CREATE_SPARSE_BINDING_BIT }));
  gpu.view(gpu.image({ ...UNBOUND, flags: flags("SPARSE_BINDING") }));
});
allows("a swapchain's images", { ...fake(), present: true }, (gpu) => gpu.swapchain().present());
allows("an image that is bound to a swapchain's memory", { ...fake(), present: true }, (gpu) => {
  const { swapchain } = gpu.swapchain();
  const like = { format: VK.FORMAT_B8G8R8A8_UNORM, usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT };
  const image = gpu.image({ ...UNBOUND, ...like, pNext: [{ $type: "VkImageSwapchainCreateInfoKHR", swapchain }] });
  gpu.vk.vkBindImageMemory2({
    pBindInfos: [{ image, pNext: [{ $type: "VkBindImageMemorySwapchainInfoKHR", swapchain }] }],
  });
  gpu.view(image);
});
allows("a null vertex buffer", { extensions: ["VK_EXT_robustness2"], features: ["nullDescriptor"] }, (gpu) =>
  gpu.vk.vkCmdBindVertexBuffers({ pBuffers: [0n], pOffsets: [0] }),
);
