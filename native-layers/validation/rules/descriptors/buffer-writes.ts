import { features, fits, has, isMultiple, isNull, limits, must, on } from "@vkstrata/rules";
import { bufferHasMemory } from "../resources/tracked-facts";
import { isStorage, isTexelBuffer, isUniform } from "./terms";

on("VkDescriptorBufferInfo", ({ buffer, offset, range }) => {
  if (buffer === null) {
    must("buffer-02998", features.nullDescriptor);
    if (features.nullDescriptor) must("buffer-02999", offset === 0n && range === VK_WHOLE_SIZE);
    return;
  }
  must("offset-00340", offset < buffer.info.size);
  if (range === VK_WHOLE_SIZE || offset >= buffer.info.size) return;
  must("range-00341", range > 0n);
  must("range-00342", fits(offset, range, buffer.info.size));
});

on("VkWriteDescriptorSet", ({ descriptorType, pBufferInfo }) => {
  if (!isUniform(descriptorType) && !isStorage(descriptorType)) return;
  must("descriptorType-00324", !isNull(pBufferInfo));
  for (const { buffer, offset, range } of pBufferInfo) {
    if (buffer === null) continue;
    must(
      "descriptorType-00329",
      bufferHasMemory(buffer),
      `${buffer} has no memory: none was bound, or it has been freed`,
    );
    const { usage, size } = buffer.info;
    const bytes = range === VK_WHOLE_SIZE ? size - offset : range;
    if (isUniform(descriptorType)) {
      must("descriptorType-00327", isMultiple(offset, limits.minUniformBufferOffsetAlignment));
      must("descriptorType-00330", has(usage, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT));
      must("descriptorType-00332", bytes <= limits.maxUniformBufferRange);
    } else {
      must("descriptorType-00328", isMultiple(offset, limits.minStorageBufferOffsetAlignment));
      must("descriptorType-00331", has(usage, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT));
      must("descriptorType-00333", bytes <= limits.maxStorageBufferRange);
    }
  }
});

on("VkWriteDescriptorSet", ({ descriptorType, pTexelBufferView }) => {
  if (!isTexelBuffer(descriptorType)) return;
  must("descriptorType-02994", !isNull(pTexelBufferView));
  for (const view of pTexelBufferView) {
    if (view === null) {
      must("descriptorType-02995", features.nullDescriptor, `${view} needs the feature nullDescriptor`);
    } else if (descriptorType === VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER) {
      must("descriptorType-00334", has(view.info.buffer.info.usage, VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT));
    } else {
      must("descriptorType-00335", has(view.info.buffer.info.usage, VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT));
    }
  }
});
