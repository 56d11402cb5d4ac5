import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { allocate, bits, DISJOINT, fake, flags, HOST_POINTER, hostPages, link, TYPE, YCBCR } from "./support";

const { breaks, allows } = area(["resources/memory"]);

const allocation = (info) => (gpu) => allocate(gpu, info);
const options = (names, more = {}) =>
  link("VkMemoryAllocateFlagsInfo", { flags: bits("MEMORY_ALLOCATE", names), ...more });
const CAPTURED = link("VkMemoryOpaqueCaptureAddressAllocateInfo", { opaqueCaptureAddress: 4096 });
const ONE_ALLOCATION = fake([], { limits: { maxMemoryAllocationCount: 1 } });
const IMPORTS = { extensions: ["VK_EXT_external_memory_host", "VK_KHR_external_memory_fd"] };
const imported =
  (...others) =>
  (gpu) =>
    allocate(gpu, { pNext: [{ ...HOST_POINTER, pHostPointer: hostPages(gpu) }, ...others] });
const FILE = { $type: "VkImportMemoryFdInfoKHR", fd: -1 };

allows("memory for the one device", allocation(options("DEVICE_MASK", { deviceMask: 1 })));
allows("an allocation in place of another", ONE_ALLOCATION, (gpu) => {
  gpu.vk.vkFreeMemory({ memory: allocate(gpu) });
  allocate(gpu);
});
allows("an import of host memory", IMPORTS, imported());
breaks("vkAllocateMemory-maxMemoryAllocationCount-04101", ONE_ALLOCATION, (gpu) => [allocate(gpu), allocate(gpu)]);
breaks("vkAllocateMemory-pAllocateInfo-01713", allocation({ allocationSize: 2n ** 50n }));
breaks("vkAllocateMemory-pAllocateInfo-01714", allocation({ memoryTypeIndex: 1 }));
breaks(
  "vkAllocateMemory-pAllocateInfo-01714",

  allocation({ memoryTypeIndex: 0xffffffff }),
);
breaks("VkMemoryAllocateInfo-allocationSize-00638", allocation({ allocationSize: 0 }));
allows(
  "an import that gives no size",
  {
    ...{ ...fake(), extensions: ["VK_KHR_external_memory_fd"] },
    ...{ khronosDiffers: "It knows only the rule of this release." },
  },
  allocation({ allocationSize: 0, pNext: [{ ...FILE, fd: 0, handleType: 1 }] }),
);
breaks("VkMemoryAllocateInfo-None-06657", IMPORTS, imported({ ...FILE, handleType: 1 }));
breaks("VkMemoryAllocateInfo-flags-03330", allocation(options("DEVICE_ADDRESS_CAPTURE_REPLAY")));
breaks("VkMemoryAllocateInfo-flags-03331", allocation(options("DEVICE_ADDRESS")));
breaks("VkMemoryAllocateInfo-opaqueCaptureAddress-03329", allocation(CAPTURED));
breaks(
  ["03329", "03333"].map((number) => `VkMemoryAllocateInfo-opaqueCaptureAddress-${number}`),
  IMPORTS,
  imported(...CAPTURED.pNext),
);
breaks("VkMemoryAllocateInfo-memoryTypeIndex-01872", fake(), allocation({ memoryTypeIndex: TYPE.protected }));
breaks("VkMemoryAllocateFlagsInfo-deviceMask-00675", allocation(options("DEVICE_MASK", { deviceMask: 2 })));
breaks("VkMemoryAllocateFlagsInfo-deviceMask-00676", allocation(options("DEVICE_MASK")));

const dedicated =
  ({ image, buffer }, allocationSize = 65536) =>
  (gpu) => {
    const owners = {
      image: image && gpu.image({ memory: false, ...image }),
      buffer: buffer && gpu.buffer({ memory: false, ...buffer }),
    };
    allocate(gpu, { allocationSize, ...link("VkMemoryDedicatedAllocateInfo", owners) });
  };
const DEDICATED = "VkMemoryDedicatedAllocateInfo";
const SPARSE = fake(["sparseBinding"]);

allows("a dedicated allocation", dedicated({ buffer: {} }, 1024));
allows("an allocation that is dedicated to nothing", dedicated({}));
breaks(`${DEDICATED}-image-01432`, dedicated({ image: {}, buffer: {} }));
breaks(`${DEDICATED}-image-01433`, dedicated({ image: {} }, 64));
breaks(`${DEDICATED}-buffer-01435`, dedicated({ buffer: {} }, 64));
breaks(`${DEDICATED}-image-01434`, SPARSE, dedicated({ image: { flags: flags("SPARSE_BINDING") } }));
breaks(`${DEDICATED}-buffer-01436`, SPARSE, dedicated({ buffer: { flags: VK.BUFFER_CREATE_SPARSE_BINDING_BIT } }));
breaks(`${DEDICATED}-image-01797`, YCBCR, dedicated({ image: DISJOINT }));

/** Runs commands on 1,000 bytes, which is no multiple of lavapipe's atom of 64. */
const using =
  (...steps) =>
  (gpu) => {
    const memory = allocate(gpu, { allocationSize: 1000 });
    for (const step of steps) step(gpu.vk, memory);
  };
const map =
  (offset = 0, size = VK.WHOLE_SIZE) =>
  (vk, memory) =>
    vk.vkMapMemory({ memory, offset, size });
const unmap = (vk, memory) => vk.vkUnmapMemory({ memory });
const flush =
  (offset = 0, size = VK.WHOLE_SIZE) =>
  (vk, memory) =>
    vk.vkFlushMappedMemoryRanges({ pMemoryRanges: [{ memory, offset, size }] });
const invalidate = (vk, memory) => vk.vkInvalidateMappedMemoryRanges({ pMemoryRanges: [{ memory, size: 64 }] });

allows("mapping again", using(map(999, 1), unmap, map()));
allows("flushes up to the end", using(map(64), flush(64), flush(960, 40), flush(128, 64)));
allows("mapping new memory after mapped memory was freed", (gpu) => {
  for (let round = 0; round < 3; round++) using(map(), (vk, memory) => vk.vkFreeMemory({ memory }))(gpu);
});
breaks("vkMapMemory-memory-00678", using(map(), map()));
breaks("vkMapMemory-offset-00679", using(map(1000)));
breaks("vkMapMemory-size-00680", using(map(0, 0)));
breaks("vkMapMemory-size-00681", using(map(1, 1000)));
breaks("vkMapMemory-memory-00682", fake(), using(map()));
breaks("vkUnmapMemory-memory-00689", using(map(), unmap, unmap));
breaks("VkMappedMemoryRange-memory-00684", using(invalidate));
breaks("VkMappedMemoryRange-size-00685", using(map(0, 128), flush(64, 128)));
breaks("VkMappedMemoryRange-size-00686", using(map(64), flush()));
breaks("VkMappedMemoryRange-offset-00687", using(map(), flush(32)));
breaks("VkMappedMemoryRange-size-01389", using(map(0, 100), flush()));
breaks("VkMappedMemoryRange-size-01390", using(map(), flush(0, 100)));

const commitment = (memoryTypeIndex) => (gpu) =>
  gpu.vk.vkGetDeviceMemoryCommitment({ memory: allocate(gpu, { memoryTypeIndex }) });
const address = (gpu) => gpu.vk.vkGetDeviceMemoryOpaqueCaptureAddress({ pInfo: { memory: allocate(gpu) } });
const UNADDRESSED = "VkDeviceMemoryOpaqueCaptureAddressInfo-memory-03336";

allows("the commitment of lazy memory", fake(), commitment(TYPE.lazy));
breaks("vkGetDeviceMemoryCommitment-memory-00690", commitment(0));
breaks(UNADDRESSED, fake(["bufferDeviceAddress"]), address);
breaks([UNADDRESSED, "vkGetDeviceMemoryOpaqueCaptureAddress-None-03334"], fake(), address);
