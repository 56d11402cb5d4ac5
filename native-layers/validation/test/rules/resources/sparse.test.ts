import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { allocate, aspect, fake, flags, knownAs, link, TYPE, UNCHECKED, usage } from "./support";
import { allocateOn, inGroup, THREE_DEVICES } from "../device-groups/support";

const FEATURES = ["sparseBinding", "sparseResidencyImage2D", "sparseResidencyImage3D"];
const { breaks, allows } = area(["resources/sparse"], { ...fake(FEATURES), extensions: ["VK_KHR_external_memory_fd"] });

const BLOCK = 65536;
const FILE = VK.EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;
const EXPORTED = link("VkExportMemoryAllocateInfo", { handleTypes: FILE });
const IMPORTED = link("VkImportMemoryFdInfoKHR", { handleType: FILE, fd: 0 });
const SPARSE_BUFFER = { flags: VK.BUFFER_CREATE_SPARSE_BINDING_BIT, size: 2 * BLOCK, memory: false };
const RESIDENT = { flags: flags("SPARSE_BINDING SPARSE_RESIDENCY"), memory: false, usage: usage("SAMPLED") };

function bindSparse(gpu, batch) {
  gpu.vk.vkQueueBindSparse({ queue: gpu.vk.vkGetDeviceQueue({ queueFamilyIndex: 2 }), pBindInfo: [batch] });
  gpu.vk.vkDeviceWaitIdle();
}

/** One block of a buffer of two, from memory of one. */
const bindBuffer =
  (bind, memoryInfo = {}) =>
  (gpu) => {
    const pBinds = [{ size: BLOCK, memory: allocate(gpu, memoryInfo), ...bind }];
    bindSparse(gpu, { pBufferBinds: [{ buffer: gpu.buffer(SPARSE_BUFFER), pBinds }] });
  };
const rangeIds = (...ends: string[]) => ends.map((end) => `VkSparseMemoryBind-${end}`);
allows("the last block", bindBuffer({ resourceOffset: BLOCK }));
allows("unbinding", bindBuffer({ memory: null, size: 2 * BLOCK }));
breaks(rangeIds("size-01098"), bindBuffer({ size: 0 }));
breaks(
  rangeIds("resourceOffset-01099", "memoryOffset-01101"),
  bindBuffer({ resourceOffset: 2 * BLOCK, memoryOffset: BLOCK }),
);
breaks(rangeIds("size-01100", "size-01102"), bindBuffer({ size: 3 * BLOCK }));
breaks(rangeIds("memory-01096"), UNCHECKED, bindBuffer({ memoryOffset: 256 }, { allocationSize: 2 * BLOCK }));
breaks(rangeIds("memory-01096", "memory-01097"), bindBuffer({}, { memoryTypeIndex: TYPE.lazy }));
breaks(rangeIds("memory-02730"), UNCHECKED, bindBuffer({}, EXPORTED));
breaks(rangeIds("memory-02731"), UNCHECKED, bindBuffer({}, IMPORTED));

const bindOpaque = (bind) => (gpu) => {
  const pBinds = [{ size: BLOCK, memory: allocate(gpu), ...bind }];
  bindSparse(gpu, {
    pImageOpaqueBinds: [{ image: gpu.image({ ...RESIDENT, flags: flags("SPARSE_BINDING") }), pBinds }],
  });
};
allows("an image as a whole", bindOpaque({}));
breaks(rangeIds("resourceOffset-01099"), UNCHECKED, bindOpaque({ resourceOffset: BLOCK }));
breaks(
  "VkSparseImageOpaqueMemoryBindInfo-pBinds-01103",
  UNCHECKED,
  bindOpaque({ flags: VK.SPARSE_MEMORY_BIND_METADATA_BIT }),
);

/** Of a volume of 40 cubed whose blocks are 32 by 32 by 16. */
const bindBlocks =
  ({ subresource, ...bind }, memoryInfo = {}, imageInfo = {}) =>
  (gpu) => {
    const extent = { width: 40, height: 40, depth: 40 };
    const image = gpu.image({ ...RESIDENT, imageType: VK.IMAGE_TYPE_3D, extent, ...imageInfo });
    const first = {
      subresource: { aspectMask: aspect("COLOR"), ...subresource },
      extent: { width: 32, height: 32, depth: 16 },
    };
    bindSparse(gpu, { pImageBinds: [{ image, pBinds: [{ ...first, memory: allocate(gpu, memoryInfo), ...bind }] }] });
  };
const blockIds = (...ends: string[]) => ends.map((end) => `VkSparseImageMemoryBind-${end}`);
const EIGHT = { width: 8, height: 8, depth: 8 };
allows("the partial block in the far corner", bindBlocks({ offset: { x: 32, y: 32, z: 32 }, extent: EIGHT }));
breaks(blockIds("offset-01107", "offset-01109", "offset-01111"), bindBlocks({ offset: { x: 1, y: 1, z: 1 } }));
breaks(blockIds("extent-01108", "extent-01110", "extent-01112"), bindBlocks({ extent: EIGHT }));
breaks(blockIds("subresource-01106"), bindBlocks({ subresource: { aspectMask: aspect("DEPTH") } }));
breaks(blockIds("memory-01105"), knownAs("01101"), bindBlocks({ memoryOffset: BLOCK }));
breaks(blockIds("memory-02732"), UNCHECKED, bindBlocks({}, EXPORTED));
breaks(blockIds("memory-02733"), UNCHECKED, bindBlocks({}, IMPORTED));
breaks(
  ["VkSparseImageMemoryBindInfo-subresource-01722", "VkSparseImageMemoryBindInfo-subresource-01723"],
  knownAs("01106"),
  bindBlocks({ subresource: { mipLevel: 1, arrayLayer: 1 } }),
);
breaks("VkSparseImageMemoryBindInfo-image-02901", bindBlocks({}, {}, { flags: flags("SPARSE_BINDING") }));

const acrossDevices = (members) =>
  inGroup(
    (gpu) => {
      const pBufferBinds = [
        { buffer: gpu.buffer(SPARSE_BUFFER), pBinds: [{ size: BLOCK, memory: allocateOn(gpu, 1) }] },
      ];
      bindSparse(gpu, { pBufferBinds, ...link("VkDeviceGroupBindSparseInfo", members) });
    },
    ["sparseBinding"],
  );
const GROUPED = { ...THREE_DEVICES, extensions: [] };
allows("a peer's memory", GROUPED, acrossDevices({ resourceDeviceIndex: 1 }));
breaks(
  "VkDeviceGroupBindSparseInfo-resourceDeviceIndex-01118",
  { ...GROUPED, ...UNCHECKED },
  acrossDevices({ resourceDeviceIndex: 2 }),
);
breaks(
  "VkDeviceGroupBindSparseInfo-memoryDeviceIndex-01119",
  { ...GROUPED, ...UNCHECKED },
  acrossDevices({ memoryDeviceIndex: 1 }),
);

const SMALL = fake(FEATURES, { limits: { sparseAddressSpaceSize: 2 * BLOCK } });
allows("a buffer that takes the whole address space", SMALL, (gpu) => gpu.buffer(SPARSE_BUFFER));
breaks("vkCreateBuffer-flags-00911", { ...SMALL, ...UNCHECKED }, (gpu) =>
  gpu.buffer({ ...SPARSE_BUFFER, size: 3 * BLOCK }),
);

const askAbout = (type: number) => (gpu) => {
  const asked = { format: VK.FORMAT_R8_UNORM, type, samples: 4, usage: usage("SAMPLED") };
  gpu.vk.vkGetPhysicalDeviceSparseImageFormatProperties(asked);
  gpu.vk.vkGetPhysicalDeviceSparseImageFormatProperties2({ pFormatInfo: asked });
};
allows("asking about a sample count that exists", askAbout(VK.IMAGE_TYPE_2D));
breaks(
  [
    "vkGetPhysicalDeviceSparseImageFormatProperties-samples-01094",
    "VkPhysicalDeviceSparseImageFormatInfo2-samples-01095",
  ],
  UNCHECKED,
  askAbout(VK.IMAGE_TYPE_3D),
);
