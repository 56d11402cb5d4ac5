import { advice, chained, has, memoryProperties, on, onCreated, settings, should } from "@vkstrata/rules";
import type { u32, u64 } from "@vkstrata/rules";
import { DESKTOP, isRenderTarget, isTransient, MOBILE } from "./terms";

// What the driver requires.
declare function sizeOfBuffer(buffer: VkBuffer): u64;
declare function sizeOfImage(image: VkImage): u64;
declare function memoryTypesOf(image: VkImage): u32;
/** True the first time that it is asked on a device. */
declare function isFirstWithoutLazyMemory(): boolean;

const smallAllocation = advice({
  id: "BP-small-allocation",
  code: 3,
  summary:
    "An allocation is smaller than `min_device_allocation_size`. Each one is a call into the kernel, and a device allows few.",
  fix: "Allocate large blocks, and place many resources in each.",
});

onCreated("VkMemoryAllocateInfo", ({ allocationSize }) => {
  should(smallAllocation, allocationSize >= settings.minDeviceAllocationSize);
});

const smallDedicatedAllocation = advice({
  id: "BP-small-dedicated-allocation",
  code: 4,
  summary: "A buffer or image fills a whole allocation that is smaller than `min_dedicated_allocation_size`.",
  fix: "Place small resources together in a larger block.",
});

function checkShared(resource: VkBuffer | VkImage, memory: VkDeviceMemory, required: () => bigint): void {
  const size = memory.info.allocationSize;
  should(smallDedicatedAllocation, size >= settings.minDedicatedAllocationSize || size !== required(), {
    message: `the resource has a whole allocation to itself, though ${size} is below ${settings.minDedicatedAllocationSize}`,
    about: resource,
  });
}

on(["vkBindBufferMemory", "VkBindBufferMemoryInfo"], ({ buffer, memory }) => {
  checkShared(buffer, memory, () => sizeOfBuffer(buffer));
});

const nonLazyTransientImage = advice({
  id: "BP-non-lazy-transient-image",
  code: 7,
  only: MOBILE,
  unit: "bytesHeld",
  summary: "A transient image is bound to ordinary memory, though it could have a lazily allocated type and take none.",
  fix: "Choose a memory type with LAZILY_ALLOCATED_BIT.",
});

const noLazyMemory = advice({
  id: "BP-lazy-transient-image-not-supported",
  code: 37,
  only: MOBILE,
  summary:
    "The device has no lazily allocated memory type for a transient image, so the image takes real memory. Said once for each device.",
  fix: "Keep the transient usage, and prefer a lazily allocated type on the devices that have one.",
});

const targetInHostMemory = advice({
  id: "BP-render-target-in-host-memory",
  only: DESKTOP,
  summary: "An attachment image is bound to memory that is not device-local, so each access crosses the bus.",
  fix: "Choose a memory type with DEVICE_LOCAL_BIT.",
});

function offers(image: VkImage, property: VkMemoryPropertyFlags): boolean {
  const allowed = memoryTypesOf(image);
  return memoryProperties.memoryTypes.some(
    ({ propertyFlags }, index) => has(propertyFlags, property) && ((allowed >> index) & 1) !== 0,
  );
}

on(["vkBindImageMemory", "VkBindImageMemoryInfo"], ({ image, memory }) => {
  const { flags, usage } = image.info;
  // The driver cannot be asked for their requirements as a whole, or not yet.
  if (has(flags, VK_IMAGE_CREATE_DISJOINT_BIT) || chained(image.info, "VkExternalMemoryImageCreateInfo")) return;
  if (!memory) return;
  checkShared(image, memory, () => sizeOfImage(image));

  const { memoryTypeIndex } = memory.info;
  const { propertyFlags } = memoryProperties.memoryTypes[memoryTypeIndex];
  if (isRenderTarget(usage) && !has(propertyFlags, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT)) {
    should(targetInHostMemory, !offers(image, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT), {
      message: `${memoryTypeIndex} is not device-local, and the image is an attachment`,
      about: image,
    });
  }
  if (!isTransient(usage) || has(propertyFlags, VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT)) return;
  const couldBeLazy = offers(image, VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT);
  should(nonLazyTransientImage, !couldBeLazy, {
    message: `${memoryTypeIndex} is not lazily allocated, and the image is transient`,
    cost: sizeOfImage(image),
    about: image,
  });
  should(noLazyMemory, couldBeLazy || !isFirstWithoutLazyMemory(), {
    message: "the image is transient, and no memory type for it is lazily allocated",
    about: image,
  });
});
