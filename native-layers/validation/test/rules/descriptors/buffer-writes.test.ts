import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  NULLS,
  STORAGE_DYNAMIC as STORAGE,
  STORAGE_TEXELS,
  texelView,
  UNIFORM,
  UNIFORM_TEXELS,
  update,
} from "./support";

const { breaks, allows } = area(["descriptors/buffer-writes", "recording"]);

const SMALL_RANGES = {
  driver: { test: { devices: [{ limits: { maxUniformBufferRange: 512, maxStorageBufferRange: 512 } }] } },
};

const write =
  (descriptorType, members, info = {}) =>
  (gpu) => {
    const dstSet = gpu.descriptorSet([{ descriptorType }]).set;
    const pBufferInfo = members && [{ buffer: gpu.buffer({ size: 1024, ...info }), range: VK.WHOLE_SIZE, ...members }];
    gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites: [{ dstSet, descriptorType, descriptorCount: 1, pBufferInfo }] });
  };

allows("a range up to the buffer's end", write(UNIFORM, { offset: 256, range: 768 }));
allows("a null buffer with nullDescriptor", NULLS, write(STORAGE, { buffer: null }));
breaks("VkDescriptorBufferInfo-buffer-02998", write(UNIFORM, { buffer: null }));
breaks("VkDescriptorBufferInfo-buffer-02999", NULLS, write(UNIFORM, { buffer: null, range: 4 }));
breaks("VkDescriptorBufferInfo-offset-00340", write(UNIFORM, { offset: 1024 }));
breaks("VkDescriptorBufferInfo-range-00341", write(UNIFORM, { range: 0 }));
breaks("VkDescriptorBufferInfo-range-00342", write(UNIFORM, { offset: 256, range: 769 }));
breaks("VkWriteDescriptorSet-descriptorType-00324", write(STORAGE, null));

for (const [type, name, alignment, usage, range] of [
  [UNIFORM, "uniform", "00327", "00330", "00332"],
  [STORAGE, "storage", "00328", "00331", "00333"],
]) {
  const id = (number) => `VkWriteDescriptorSet-descriptorType-${number}`;
  breaks(id(alignment), write(type, { offset: 1 }));
  breaks(id(usage), write(type, {}, { usage: VK.BUFFER_USAGE_TRANSFER_DST_BIT }));
  breaks(id(range), SMALL_RANGES, write(type, { offset: 256 }));
  allows(`the rest of a ${name} buffer, at the limit`, SMALL_RANGES, write(type, { offset: 512 }));
}

breaks("VkWriteDescriptorSet-descriptorType-00329", write(UNIFORM, {}, { memory: false }));

const writeTexels = (descriptorType, usage) => (gpu) => {
  const dstSet = gpu.descriptorSet([{ descriptorType }]).set;
  update(gpu, { dstSet, descriptorType, pTexelBufferView: [usage && texelView(gpu, usage)] });
};
const [FOR_UNIFORM, FOR_STORAGE] = [VK.BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT, VK.BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT];

allows("texel buffers, and a null one with nullDescriptor", NULLS, (gpu) => {
  writeTexels(UNIFORM_TEXELS, FOR_UNIFORM)(gpu);
  writeTexels(STORAGE_TEXELS, FOR_STORAGE)(gpu);
  writeTexels(STORAGE_TEXELS, null)(gpu);
});
breaks("VkWriteDescriptorSet-descriptorType-00334", writeTexels(UNIFORM_TEXELS, FOR_STORAGE));
breaks("VkWriteDescriptorSet-descriptorType-00335", writeTexels(STORAGE_TEXELS, FOR_UNIFORM));
breaks("VkWriteDescriptorSet-descriptorType-02995", writeTexels(UNIFORM_TEXELS, null));
breaks("VkWriteDescriptorSet-descriptorType-02994", { khronosDiffers: "it follows the null pointer" }, (gpu) => {
  const dstSet = gpu.descriptorSet([{ descriptorType: UNIFORM_TEXELS }]).set;
  update(gpu, { dstSet, descriptorType: UNIFORM_TEXELS, descriptorCount: 1 });
});

breaks("vkEndCommandBuffer-commandBuffer-00059", (gpu) =>
  gpu.vk.vkEndCommandBuffer({ commandBuffer: gpu.newCommandBuffer({ begin: false }) }),
);
