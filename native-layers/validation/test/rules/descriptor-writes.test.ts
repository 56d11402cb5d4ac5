import { VK } from "@vkstrata/testkit";
import { area } from "./area";

const { breaks, allows } = area(["descriptor-writes", "recording"]);

const [UNIFORM, STORAGE] = [VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER, VK.DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC];
const NULLS = { extensions: ["VK_EXT_robustness2"], features: ["nullDescriptor"] };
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

breaks("vkEndCommandBuffer-commandBuffer-00059", (gpu) =>
  gpu.vk.vkEndCommandBuffer({ commandBuffer: gpu.newCommandBuffer({ begin: false }) }),
);
