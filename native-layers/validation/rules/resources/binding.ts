import { chained, features, fits, formatFacts, has, hasAny, isMultiple, must, on, oneOf } from "@vkstrata/rules";
import { bufferNeedsOwnMemory, bufferRequirements, imageNeedsOwnMemory, imageRequirements } from "./driver-facts";
import { hasDeviceAddress, importedFrom, typeFlagsOf } from "./memory";
import { isDisjoint, isPlaneOf, physicalDeviceCount, SPARSE_BUFFER, SPARSE_IMAGE } from "./shared";
import { bufferWasBound, imageWasBound } from "./tracked-facts";

function checkFit(
  memory: VkDeviceMemory,
  offset: bigint,
  needs: VkMemoryRequirements,
  ids: readonly [string, string, string],
): void {
  const [typeId, alignmentId, sizeId] = ids;
  const { allocationSize, memoryTypeIndex } = memory.info;
  must(
    typeId,
    has(needs.memoryTypeBits >> memoryTypeIndex, 1),
    `${memoryTypeIndex} is not among ${needs.memoryTypeBits}`,
  );
  must(alignmentId, isMultiple(offset, needs.alignment));
  if (offset < allocationSize) must(sizeId, fits(offset, needs.size, allocationSize));
}

function checkProtection(memory: VkDeviceMemory, isProtected: boolean, protectedId: string, plainId: string): void {
  if (isProtected) must(protectedId, has(typeFlagsOf(memory.info), VK_MEMORY_PROPERTY_PROTECTED_BIT));
  else must(plainId, !has(typeFlagsOf(memory.info), VK_MEMORY_PROPERTY_PROTECTED_BIT));
}

export function checkExternal(memory: VkDeviceMemory, handleTypes: number, exportId: string, importId: string): void {
  const exported = chained(memory.info, "VkExportMemoryAllocateInfo")?.handleTypes ?? 0;
  if (exported !== 0) must(exportId, hasAny(handleTypes, exported));
  must(importId, has(handleTypes, importedFrom(memory.info)));
}

on(["vkBindBufferMemory", "VkBindBufferMemoryInfo"], ({ buffer, memory, memoryOffset }) => {
  const { flags, usage } = buffer.info;
  must("buffer-07459", !bufferWasBound(buffer), `${buffer} has been bound before`);
  must("buffer-01030", !hasAny(flags, SPARSE_BUFFER));
  must("memoryOffset-01031", memoryOffset < memory.info.allocationSize);
  if (hasAny(flags, SPARSE_BUFFER)) return;
  checkFit(memory, memoryOffset, bufferRequirements(buffer), ["memory-01035", "memoryOffset-01036", "size-01037"]);
  checkProtection(memory, has(flags, VK_BUFFER_CREATE_PROTECTED_BIT), "None-01898", "None-01899");
  checkExternal(
    memory,
    chained(buffer.info, "VkExternalMemoryBufferCreateInfo")?.handleTypes ?? 0,
    "memory-02726",
    "memory-02727",
  );
  if (features.bufferDeviceAddress && has(usage, VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT)) {
    must(
      "bufferDeviceAddress-03339",
      hasDeviceAddress(memory.info),
      `${buffer} has a device address, so ${memory} needs VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT`,
    );
  }
  const owner = chained(memory.info, "VkMemoryDedicatedAllocateInfo");
  if (owner && owner.buffer) must("memory-01508", buffer === owner.buffer && memoryOffset === 0n);
  else must("buffer-01444", !bufferNeedsOwnMemory(buffer), `${buffer} needs a dedicated allocation`);
});

export const planeOf = (bind: VkBindImageMemoryInfo): number =>
  chained(bind, "VkBindImagePlaneMemoryInfo")?.planeAspect ?? 0;

function checkUnbound(image: VkImage, plane: number): void {
  must("image-07460", !imageWasBound(image, plane), `${image} has been bound before`);
}

function checkImageBinding(image: VkImage, memory: VkDeviceMemory, offset: bigint, plane: number): void {
  const { flags } = image.info;
  checkUnbound(image, plane);
  must("image-01045", !hasAny(flags, SPARSE_IMAGE));
  must("memoryOffset-01046", offset < memory.info.allocationSize);
  checkProtection(memory, has(flags, VK_IMAGE_CREATE_PROTECTED_BIT), "None-01901", "None-01902");
  checkExternal(
    memory,
    chained(image.info, "VkExternalMemoryImageCreateInfo")?.handleTypes ?? 0,
    "memory-02728",
    "memory-02729",
  );
  const owner = chained(memory.info, "VkMemoryDedicatedAllocateInfo");
  if (owner && owner.image) must("memory-01509", image === owner.image && offset === 0n);
  else if (!isDisjoint(image.info))
    must("image-01445", !imageNeedsOwnMemory(image), `${image} needs a dedicated allocation`);
}

on("vkBindImageMemory", ({ image, memory, memoryOffset }) => {
  must("image-01608", !isDisjoint(image.info));
  checkImageBinding(image, memory, memoryOffset, 0);
  if (hasAny(image.info.flags, SPARSE_IMAGE)) return;
  checkFit(memory, memoryOffset, imageRequirements(image, 0), ["memory-01047", "memoryOffset-01048", "size-01049"]);
});

on("VkBindImageMemoryInfo", (bind) => {
  const { image, memory, memoryOffset } = bind;
  if (chained(bind, "VkBindImageMemorySwapchainInfoKHR")) {
    must("pNext-01631", memory === null, `${memory} must be null, as the swapchain provides the memory`);
    checkUnbound(image, 0);
    return;
  }
  must("memory-01625", memory !== null);
  if (!memory) return;
  const { flags, format } = image.info;
  const plane = planeOf(bind);
  if (plane !== 0) must("pNext-01618", isDisjoint(image.info));
  if (isDisjoint(image.info) && formatFacts(format).planeCount > 1) {
    must("image-07736", plane !== 0, `${image} is disjoint, so it needs a VkBindImagePlaneMemoryInfo`);
    if (plane !== 0)
      must(
        "VUID-VkBindImagePlaneMemoryInfo-planeAspect-02283",
        isPlaneOf(plane, format),
        `${plane} is no plane of ${format}`,
      );
  }
  checkImageBinding(image, memory, memoryOffset, plane);
  if (hasAny(flags, SPARSE_IMAGE)) return;
  if (plane === 0) {
    checkFit(memory, memoryOffset, imageRequirements(image, 0), ["pNext-01615", "pNext-01616", "pNext-01617"]);
  } else if (isPlaneOf(plane, format)) {
    checkFit(memory, memoryOffset, imageRequirements(image, plane), ["pNext-01619", "pNext-01620", "pNext-01621"]);
  }
});

on("VkBindImageMemoryInfo", (bind) => {
  const group = chained(bind, "VkBindImageMemoryDeviceGroupInfo");
  if (!group || group.splitInstanceBindRegionCount === 0) return;
  must("pNext-01627", has(bind.image.info.flags, VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT));
});

function checkDeviceIndices(indices: readonly number[], countId: string, indexId: string): void {
  const devices = physicalDeviceCount();
  must(countId, oneOf(indices.length, 0, devices));
  for (const index of indices) must(indexId, index < devices);
}

on("VkBindBufferMemoryDeviceGroupInfo", ({ pDeviceIndices }) => {
  checkDeviceIndices(pDeviceIndices, "deviceIndexCount-01606", "pDeviceIndices-01607");
});

on(
  "VkBindImageMemoryDeviceGroupInfo",
  ({ pDeviceIndices, deviceIndexCount, splitInstanceBindRegionCount: regions }) => {
    must("deviceIndexCount-01633", deviceIndexCount === 0 || regions === 0);
    must("splitInstanceBindRegionCount-01636", oneOf(regions, 0, physicalDeviceCount() * physicalDeviceCount()));
    checkDeviceIndices(pDeviceIndices, "deviceIndexCount-01634", "pDeviceIndices-01635");
  },
);
