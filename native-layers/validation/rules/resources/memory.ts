// Allocating, mapping and flushing.
import { chained, features, fits, has, isMultiple, limits, memoryProperties, must, on } from "@vkstrata/rules";
import { bufferRequirements, imageRequirements } from "./driver-facts";
import { isDeviceMask, isDisjoint, mustHaveFeatureFor } from "./shared";
import { currentMapping, liveAllocations } from "./tracked-facts";

const REPLAY = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT;

export const typeFlagsOf = (info: VkMemoryAllocateInfo): number =>
  memoryProperties.memoryTypes[info.memoryTypeIndex].propertyFlags;

export const hasDeviceAddress = (info: VkMemoryAllocateInfo): boolean =>
  has(chained(info, "VkMemoryAllocateFlagsInfo")?.flags ?? 0, VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT);

const importedFile = (info: VkMemoryAllocateInfo): number => chained(info, "VkImportMemoryFdInfoKHR")?.handleType ?? 0;
const importedPointer = (info: VkMemoryAllocateInfo): number =>
  chained(info, "VkImportMemoryHostPointerInfoEXT")?.handleType ?? 0;
/** The handle type, or 0. */
export const importedFrom = (info: VkMemoryAllocateInfo): number => importedFile(info) | importedPointer(info);

on("vkAllocateMemory", ({ pAllocateInfo: { allocationSize, memoryTypeIndex } }) => {
  must(
    "maxMemoryAllocationCount-04101",
    liveAllocations() < limits.maxMemoryAllocationCount,
    `the device already has as many allocations as ${limits.maxMemoryAllocationCount}`,
  );
  must("pAllocateInfo-01714", memoryTypeIndex < memoryProperties.memoryTypeCount);
  const { heapIndex } = memoryProperties.memoryTypes[memoryTypeIndex];
  must("pAllocateInfo-01713", allocationSize <= memoryProperties.memoryHeaps[heapIndex].size);
});

on("VkMemoryAllocateInfo", (info) => {
  // What is imported may bring its own size.
  if (importedFrom(info) === 0) must("allocationSize-00638", info.allocationSize > 0n);
  must(
    "None-06657",
    importedFile(info) === 0 || importedPointer(info) === 0,
    "memory can be imported from only one source",
  );
  const options = chained(info, "VkMemoryAllocateFlagsInfo");
  if (options) {
    mustHaveFeatureFor("flags-03330", options.flags, REPLAY, features.bufferDeviceAddressCaptureReplay);
    mustHaveFeatureFor(
      "flags-03331",
      options.flags,
      VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT,
      features.bufferDeviceAddress,
    );
  }
  if ((chained(info, "VkMemoryOpaqueCaptureAddressAllocateInfo")?.opaqueCaptureAddress ?? 0n) !== 0n) {
    must("opaqueCaptureAddress-03329", has(options?.flags ?? 0, REPLAY));
    must("opaqueCaptureAddress-03333", importedFrom(info) === 0, "imported memory cannot have an opaqueCaptureAddress");
  }
  mustHaveFeatureFor(
    "memoryTypeIndex-01872",
    typeFlagsOf(info),
    VK_MEMORY_PROPERTY_PROTECTED_BIT,
    features.protectedMemory,
  );
});

on("VkMemoryAllocateFlagsInfo", ({ flags, deviceMask }) => {
  if (!has(flags, VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT)) return;
  must("deviceMask-00676", deviceMask !== 0);
  must("deviceMask-00675", isDeviceMask(deviceMask), `${deviceMask} names a device outside the group`);
});

on("VkMemoryDedicatedAllocateInfo", ({ image, buffer }) => {
  must("image-01432", image === null || buffer === null);
  if (buffer) must("buffer-01436", !has(buffer.info.flags, VK_BUFFER_CREATE_SPARSE_BINDING_BIT));
  if (!image) return;
  must("image-01434", !has(image.info.flags, VK_IMAGE_CREATE_SPARSE_BINDING_BIT));
  must("image-01797", !isDisjoint(image.info));
});

// This release asks for the very size. Only too little does harm.
on("VkMemoryAllocateInfo", (info) => {
  const owner = chained(info, "VkMemoryDedicatedAllocateInfo");
  if (!owner) return;
  const { image, buffer } = owner;
  if (image && !buffer) {
    const { size } = imageRequirements(image, 0);
    must("VUID-VkMemoryDedicatedAllocateInfo-image-01433", info.allocationSize >= size);
  }
  if (buffer && !image) {
    const { size } = bufferRequirements(buffer);
    must("VUID-VkMemoryDedicatedAllocateInfo-buffer-01435", info.allocationSize >= size);
  }
});

on("vkMapMemory", ({ memory, offset, size }) => {
  const { allocationSize } = memory.info;
  must("offset-00679", offset < allocationSize);
  must("size-00680", size > 0n);
  if (size !== VK_WHOLE_SIZE && offset < allocationSize) must("size-00681", fits(offset, size, allocationSize));
  must("memory-00682", has(typeFlagsOf(memory.info), VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT));
  must("memory-00678", currentMapping(memory) === null, `${memory} is mapped already`);
});

on("vkUnmapMemory", ({ memory }) => must("memory-00689", currentMapping(memory) !== null, `${memory} is not mapped`));

on("VkMappedMemoryRange", ({ memory, offset, size }) => {
  const { allocationSize } = memory.info;
  const atom = limits.nonCoherentAtomSize;
  must("offset-00687", isMultiple(offset, atom));
  if (size !== VK_WHOLE_SIZE) must("size-01390", isMultiple(size, atom) || offset + size === allocationSize);
  const mapping = currentMapping(memory);
  must("memory-00684", mapping !== null, `${memory} is not mapped`);
  if (!mapping) return;
  const end = mapping.offset + mapping.size;
  if (size === VK_WHOLE_SIZE) {
    must("size-00686", offset >= mapping.offset && offset <= end);
    must("size-01389", isMultiple(end, atom) || end === allocationSize);
  } else {
    must("size-00685", offset >= mapping.offset && fits(offset, size, end));
  }
});

on("vkGetDeviceMemoryCommitment", ({ memory }) => {
  must("memory-00690", has(typeFlagsOf(memory.info), VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT));
});

on("vkGetDeviceMemoryOpaqueCaptureAddress", () => must("None-03334", features.bufferDeviceAddress));

on("VkDeviceMemoryOpaqueCaptureAddressInfo", ({ memory }) => {
  must("memory-03336", hasDeviceAddress(memory.info), `${memory} lacks VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT`);
});
