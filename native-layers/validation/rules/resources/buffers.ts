import { chained, enabled, features, fits, floorDiv, formatFacts, formatFeatures, has, hasAny } from "@vkstrata/rules";
import { isMultiple, limits, min, must, on, properties } from "@vkstrata/rules";
import { checkSharing, mustHaveFeatureFor, SPARSE_BUFFER } from "./shared";

const LEAST_MAX_BUFFER_SIZE = 1n << 30n;
const UNIFORM_TEXELS = VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT;
const STORAGE_TEXELS = VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT;
const REPLAY = VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT;

on("VkBufferCreateInfo", (info) => {
  const { size, flags } = info;
  must("size-00912", size > 0n);
  if (info.sharingMode === VK_SHARING_MODE_CONCURRENT) {
    checkSharing(info.queueFamilyIndexCount, info.pQueueFamilyIndices, [
      "sharingMode-00913",
      "sharingMode-00914",
      "sharingMode-01419",
    ]);
  }
  const address = chained(info, "VkBufferOpaqueCaptureAddressCreateInfo");
  if (address && address.opaqueCaptureAddress !== 0n) must("opaqueCaptureAddress-03337", has(flags, REPLAY));
  if (flags !== 0) {
    mustHaveFeatureFor("flags-00915", flags, VK_BUFFER_CREATE_SPARSE_BINDING_BIT, features.sparseBinding);
    mustHaveFeatureFor("flags-00916", flags, VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT, features.sparseResidencyBuffer);
    mustHaveFeatureFor("flags-00917", flags, VK_BUFFER_CREATE_SPARSE_ALIASED_BIT, features.sparseResidencyAliased);
    mustHaveFeatureFor("flags-01887", flags, VK_BUFFER_CREATE_PROTECTED_BIT, features.protectedMemory);
    mustHaveFeatureFor("flags-06549", flags, REPLAY, features.bufferDeviceAddressCaptureReplay);
    if (hasAny(flags, SPARSE_BUFFER)) {
      must("flags-00918", has(flags, VK_BUFFER_CREATE_SPARSE_BINDING_BIT));
      must("None-01888", !has(flags, VK_BUFFER_CREATE_PROTECTED_BIT));
    }
  }
  if (size > LEAST_MAX_BUFFER_SIZE) must("size-06409", size <= properties.maxBufferSize);
});

on("VkBufferViewCreateInfo", ({ buffer, format, offset, range }) => {
  const { size, usage } = buffer.info;
  must("buffer-00932", hasAny(usage, UNIFORM_TEXELS | STORAGE_TEXELS));
  must("offset-00925", offset < size);
  const { bufferFeatures } = formatFeatures(format);
  if (has(usage, UNIFORM_TEXELS))
    must("buffer-00933", has(bufferFeatures, VK_FORMAT_FEATURE_2_UNIFORM_TEXEL_BUFFER_BIT));
  if (has(usage, STORAGE_TEXELS))
    must("buffer-00934", has(bufferFeatures, VK_FORMAT_FEATURE_2_STORAGE_TEXEL_BUFFER_BIT));
  if (offset >= size) return;

  const texelSize = BigInt(formatFacts(format).blockSize);
  if (range === VK_WHOLE_SIZE) {
    must("range-04059", floorDiv(size - offset, texelSize) <= limits.maxTexelBufferElements);
    return;
  }
  must("range-00928", range > 0n);
  must("offset-00931", fits(offset, range, size));
  must("range-00929", isMultiple(range, texelSize));
  must("range-00930", floorDiv(range, texelSize) <= limits.maxTexelBufferElements);
});

function checkTexelAlignment(id: string, view: VkBufferViewCreateInfo, bytes: bigint, oneTexelIsEnough: boolean): void {
  const { blockSize } = formatFacts(view.format);
  const unit = BigInt(isMultiple(blockSize, 3) ? floorDiv(blockSize, 3) : blockSize);
  if (oneTexelIsEnough) must(id, isMultiple(view.offset, min(bytes, unit)));
  else must(id, isMultiple(view.offset, bytes));
}

on("VkBufferViewCreateInfo", (view) => {
  // Vulkan 1.3 has the behaviour without the feature.
  if (!features.texelBufferAlignment && !enabled("VK_VERSION_1_3")) {
    must("offset-02749", isMultiple(view.offset, limits.minTexelBufferOffsetAlignment));
    return;
  }
  if (has(view.buffer.info.usage, STORAGE_TEXELS)) {
    checkTexelAlignment(
      "buffer-02750",
      view,
      properties.storageTexelBufferOffsetAlignmentBytes,
      properties.storageTexelBufferOffsetSingleTexelAlignment,
    );
  }
  if (has(view.buffer.info.usage, UNIFORM_TEXELS)) {
    checkTexelAlignment(
      "buffer-02751",
      view,
      properties.uniformTexelBufferOffsetAlignmentBytes,
      properties.uniformTexelBufferOffsetSingleTexelAlignment,
    );
  }
});

on("VkBufferDeviceAddressInfo", ({ buffer }) => {
  must("buffer-02601", has(buffer.info.usage, VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT));
});

on("vkGetBufferDeviceAddress", () => must("None-06542", features.bufferDeviceAddress));
on("vkGetBufferOpaqueCaptureAddress", () => must("None-03326", features.bufferDeviceAddress));
