import { testWith, VK } from "@vkstrata/testkit";
import { fillWord, open, words } from "./helpers";

const BLOCK = 65536;

test("lazily allocated memory is for transient images alone, and commits nothing", () => {
  const gpu = open();
  const lazy = { memory: VK.MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT };
  const image = gpu.image({
    ...lazy,
    usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK.IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT,
  });
  expect(gpu.vk.vkGetDeviceMemoryCommitment({ memory: gpu.memoryOf(image) })).toBe(0n);
  expect(() => gpu.image(lazy)).toThrow(/No memory type/);
  expect(() => gpu.buffer(lazy)).toThrow(/No memory type/);
});

test("an image's levels and layers lie apart, inside its memory", () => {
  const gpu = open();
  const image = gpu.image({ tiling: VK.IMAGE_TILING_LINEAR, mipLevels: 2, arrayLayers: 2 });
  const layout = (mipLevel, arrayLayer) =>
    gpu.vk.vkGetImageSubresourceLayout({ image, pSubresource: { mipLevel, arrayLayer } });
  expect([layout(0, 1), layout(1, 1)]).toMatchObject([
    { offset: 1024n, size: 1024n, rowPitch: 64n },
    { offset: 2304n, size: 256n, rowPitch: 32n },
  ]);
  expect(gpu.vk.vkGetImageMemoryRequirements2({ pInfo: { image } }).memoryRequirements.size).toBe(2560n);
});

test("buffers that share memory share bytes and device addresses", () => {
  const gpu = open({}, { features: ["bufferDeviceAddress"] });
  const { vk } = gpu;
  const [whole, part, apart] = [gpu.buffer(), gpu.buffer({ size: 16, memory: false }), gpu.buffer()];
  vk.vkBindBufferMemory2({ pBindInfos: [{ buffer: part, memory: gpu.memoryOf(whole), memoryOffset: 16 }] });
  const address = (buffer) => vk.vkGetBufferDeviceAddress({ pInfo: { buffer } });
  expect(address(part) - address(whole)).toBe(16n);
  expect(address(apart) - address(whole)).toBeGreaterThan(1024n);
  fillWord(gpu, part, 1, 3);
  gpu.submitAndWait();
  expect(words(gpu, whole, 6)).toEqual([0, 0, 0, 0, 0, 3]);
});

testWith("khronos")("a sparse buffer holds data where it is bound, from when the queue binds it", () => {
  const gpu = open({}, { layers: ["khronos"], features: ["sparseBinding", "sparseResidencyBuffer"] });
  const { vk } = gpu;
  const flags = VK.BUFFER_CREATE_SPARSE_BINDING_BIT | VK.BUFFER_CREATE_SPARSE_RESIDENCY_BIT;
  const buffer = gpu.buffer({ flags, size: 3 * BLOCK, memory: false });
  const backing = gpu.buffer({
    data: new Uint32Array((3 * BLOCK) / 4).map((_, index) => 1 + Math.floor((4 * index) / BLOCK)),
  });
  const bind = (...pBinds) => vk.vkQueueBindSparse({ pBindInfo: [{ pBufferBinds: [{ buffer, pBinds }] }] });
  const blocks = () => {
    const dstBuffer = gpu.buffer({ data: Uint32Array.of(9, 9, 9) });
    const pRegions = [0, 1, 2].map((index) => ({ srcOffset: index * BLOCK, dstOffset: 4 * index, size: 4 }));
    vk.vkCmdCopyBuffer({ srcBuffer: buffer, dstBuffer, pRegions });
    gpu.submitAndWait();
    return words(gpu, dstBuffer, 3);
  };
  expect(vk.vkGetBufferMemoryRequirements({ buffer }).alignment).toBe(BigInt(BLOCK));
  expect(blocks()).toEqual([0, 0, 0]);
  bind({ size: 3 * BLOCK, memory: gpu.memoryOf(backing) });
  expect(blocks()).toEqual([1, 2, 3]);
  bind({ resourceOffset: BLOCK, size: BLOCK });
  expect(blocks()).toEqual([1, 0, 3]);
});

test.each([
  ["FORMAT_R8G8B8A8_UNORM", "IMAGE_TYPE_2D", { width: 128, height: 128, depth: 1 }],
  ["FORMAT_R16_UNORM", "IMAGE_TYPE_2D", { width: 256, height: 128, depth: 1 }],
  ["FORMAT_R8_UNORM", "IMAGE_TYPE_3D", { width: 64, height: 32, depth: 32 }],
])(
  "a sparse image of %s and %s has the standard block shape, and a mip tail",
  (formatName, typeName, imageGranularity) => {
    const gpu = open();
    const [format, type] = [VK[formatName], VK[typeName]];
    const pFormatInfo = { format, type, samples: 1, usage: VK.IMAGE_USAGE_SAMPLED_BIT };
    expect(gpu.vk.vkGetPhysicalDeviceSparseImageFormatProperties2({ pFormatInfo })).toMatchObject([
      { properties: { imageGranularity } },
    ]);
    const flags = VK.IMAGE_CREATE_SPARSE_BINDING_BIT | VK.IMAGE_CREATE_SPARSE_RESIDENCY_BIT;
    const extent = { width: 2 * imageGranularity.width, height: 2 * imageGranularity.height };
    const image = gpu.image({ flags, format, imageType: type, extent, mipLevels: 4, memory: false });
    expect(gpu.vk.vkGetImageSparseMemoryRequirements({ image })).toMatchObject([
      { imageMipTailFirstLod: 2, imageMipTailSize: BigInt(BLOCK) },
    ]);
    expect(gpu.vk.vkGetImageSparseMemoryRequirements({ image: gpu.image() })).toEqual([]);
  },
);

test("private data and the pipeline cache's header are kept", () => {
  const { vk, device } = open();
  const key = {
    objectType: VK.OBJECT_TYPE_DEVICE,
    objectHandle: device,
    privateDataSlot: vk.vkCreatePrivateDataSlot(),
  };
  expect(vk.vkGetPrivateData(key)).toBe(0n);
  vk.vkSetPrivateData({ ...key, data: 6 });
  expect(vk.vkGetPrivateData(key)).toBe(6n);
  const header = vk.vkGetPipelineCacheData({ pipelineCache: vk.vkCreatePipelineCache() });
  expect([header.length, header.readUInt32LE(8)]).toEqual([32, vk.vkGetPhysicalDeviceProperties().vendorID]);
});

describe("after a device loss", () => {
  const extensions = [
    "VK_AMD_buffer_marker",
    "VK_NV_device_diagnostic_checkpoints",
    "VK_EXT_device_fault",
    "VK_KHR_synchronization2",
  ];

  test("markers and checkpoints show how far the queue got", () => {
    const gpu = open({}, { extensions });
    const { vk } = gpu;
    const dstBuffer = gpu.buffer();
    expect(vk.vkGetQueueCheckpointDataNV()).toEqual([]);
    for (const marker of [1, 2, 3]) {
      vk.vkCmdWriteBufferMarkerAMD({ dstBuffer, marker });
      vk.vkCmdSetCheckpointNV({ pCheckpointMarker: BigInt(marker) });
      vk.vkCmdDispatch();
      vk.vkCmdWriteBufferMarker2AMD({ dstBuffer, dstOffset: 4, marker });
    }
    gpu.app.driver.loseDeviceAt({ command: "vkCmdDispatch", nth: 2 });
    gpu.submit();
    expect(words(gpu, dstBuffer, 2)).toEqual([2, 1]);
    expect(vk.vkGetQueueCheckpointDataNV()).toMatchObject([
      { stage: VK.PIPELINE_STAGE_TOP_OF_PIPE_BIT, pCheckpointMarker: 2n },
      { stage: VK.PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pCheckpointMarker: 2n },
    ]);
    expect(vk.vkGetQueueCheckpointData2NV()).toMatchObject([{ pCheckpointMarker: 2n }, { pCheckpointMarker: 2n }]);
  });

  test("the fault report is the configured one, or the one set later", () => {
    const deviceFault = { description: "page fault", vendorInfos: [{ description: "mmu", vendorFaultCode: 4n }] };
    const { vk, app } = open({ devices: [{ deviceFault }] }, { extensions });
    app.driver.loseDevice();
    const report = () => {
      const { pFaultCounts } = vk.vkGetDeviceFaultInfoEXT({ pFaultInfo: null });
      const pFaultInfo = {
        pAddressInfos: Array(pFaultCounts.addressInfoCount).fill({}),
        pVendorInfos: Array(pFaultCounts.vendorInfoCount).fill({}),
      };
      return vk.vkGetDeviceFaultInfoEXT({ pFaultCounts, pFaultInfo }).pFaultInfo;
    };
    expect(report()).toMatchObject({
      description: "page fault",
      pVendorInfos: { description: "mmu", vendorFaultCode: 4n },
    });
    const addresses = [
      { addressType: "VK_DEVICE_FAULT_ADDRESS_TYPE_WRITE_INVALID_EXT", reportedAddress: 2n ** 63n + 8n },
    ];
    app.driver.setDeviceFault({ addresses });
    expect(report().pAddressInfos).toMatchObject({ reportedAddress: 2n ** 63n + 8n, addressPrecision: 1n });
    expect(vk.try.vkGetDeviceFaultInfoEXT().result).toBe(VK.INCOMPLETE);
  });
});
