import { VK } from "@vkstrata/testkit";
import { check, COLOR, GENERAL, IMAGE_BYTES, LAYER, open, said, withKhronos } from "./support";

const TRANSIENT = VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK.IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
const BINDS = ["bind", "bind 2"];

function bind(gpu, way, kind, resource, memory) {
  const info = { [kind.toLowerCase()]: resource, memory };
  if (way === "bind") gpu.vk[`vkBind${kind}Memory`](info);
  else gpu.vk[`vkBind${kind}Memory2`]({ pBindInfos: [info] });
  return resource;
}

function boundImage(gpu, way, info, properties) {
  const image = gpu.image({ ...info, memory: false });
  const { memoryTypes } = gpu.vk.vkGetPhysicalDeviceMemoryProperties();
  const memoryTypeIndex = memoryTypes.findIndex(({ propertyFlags }) => propertyFlags === properties);
  const memory = gpu.vk.vkAllocateMemory({ pAllocateInfo: { allocationSize: 1 << 20, memoryTypeIndex } });
  return bind(gpu, way, "Image", image, memory);
}

const LOCAL = VK.MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
const LAZY = LOCAL | VK.MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT;
const HOST = VK.MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK.MEMORY_PROPERTY_HOST_COHERENT_BIT;

check("command-buffer-simultaneous-use", { code: 2, on: "COMMAND_BUFFER" }, (gpu, slow) =>
  gpu.newCommandBuffer({ begin: { flags: slow ? VK.COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT : 0 } }),
);

check("command-buffer-reset", { code: 1, on: "COMMAND_POOL" }, (gpu, slow) => {
  gpu.takeMessages();
  const flags = slow ? VK.COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT : VK.COMMAND_POOL_CREATE_TRANSIENT_BIT;
  return gpu.vk.vkCreateCommandPool({ pCreateInfo: { flags } });
});

check("small-allocation", { code: 3, on: "DEVICE_MEMORY" }, (gpu, slow) =>
  gpu.vk.vkAllocateMemory({ pAllocateInfo: { allocationSize: 262144 - Number(slow) } }),
);

check("small-dedicated-allocation", { code: 4, on: "BUFFER", ways: BINDS }, (gpu, slow, way) => {
  const buffer = gpu.buffer({ size: 2097152 - (slow ? 256 : 0), memory: false });
  return bind(gpu, way, "Buffer", buffer, gpu.memory(gpu.vk.vkGetBufferMemoryRequirements({ buffer })));
});

check("small-dedicated-allocation", { code: 4, on: "IMAGE", ways: BINDS }, (gpu, slow, way) => {
  const image = gpu.image({ memory: false });
  const { size, memoryTypeBits } = gpu.vk.vkGetImageMemoryRequirements({ image });
  return bind(gpu, way, "Image", image, gpu.memory({ size: size + (slow ? 0n : 1n), memoryTypeBits }));
});

const eightSamples = { test: { devices: [{ limits: { framebufferColorSampleCounts: 15 } }] } };
check(
  "too-large-sample-count",
  { code: 5, on: "IMAGE", driver: eightSamples, layers: ["best-practice"] },
  (gpu, slow) => gpu.image({ samples: slow ? 8 : 4, usage: TRANSIENT, memory: false }),
);

check("non-lazy-multisampled-image", { code: 6, on: "IMAGE", cost: 4 * IMAGE_BYTES }, (gpu, slow) =>
  gpu.image({ samples: 4, usage: slow ? VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT : TRANSIENT }),
);

check("non-lazy-transient-image", { code: 7, on: "IMAGE", driver: "test", ways: BINDS }, (gpu, slow, way) =>
  boundImage(gpu, way, { usage: TRANSIENT }, slow ? LOCAL : LAZY),
);

check("render-target-in-host-memory", { on: "IMAGE", driver: "test", ways: BINDS }, (gpu, slow, way) =>
  boundImage(gpu, way, {}, slow ? HOST : LOCAL),
);

check("lazy-transient-image-not-supported", { code: 37, on: "IMAGE" }, (gpu, slow) => {
  const [first] = [1, 2, 3].map(() => gpu.image(slow ? { usage: TRANSIENT } : {}));
  return first;
});

withKhronos("codes 7 and 37 exclude each other", () => {
  const [lacking, having] = [open(), open({ driver: "test" })];
  lacking.image({ usage: TRANSIENT });
  boundImage(having, "bind", { usage: TRANSIENT }, LOCAL);
  expect(said(lacking, "non-lazy-transient-image")).toEqual([]);
  expect(said(having, "lazy-transient-image-not-supported")).toEqual([]);
});

const ATTACHMENT = VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
const formatList = [{ $type: "VkImageFormatListCreateInfo", pViewFormats: [COLOR, VK.FORMAT_R8G8B8A8_SRGB] }];
const MUTABLE = VK.IMAGE_CREATE_MUTABLE_FORMAT_BIT;
const shared = { sharingMode: VK.SHARING_MODE_CONCURRENT, pQueueFamilyIndices: [0, 1] };
const twoFamilies = { test: { devices: [{ queueFamilies: [{ queueFlags: 7 }, { queueFlags: 6 }] }] } };
for (const [id, good, slow, options] of [
  ["storage-render-target", { usage: VK.IMAGE_USAGE_STORAGE_BIT }, { usage: VK.IMAGE_USAGE_STORAGE_BIT | ATTACHMENT }],
  ["mutable-render-target", { flags: MUTABLE, pNext: formatList }, { flags: MUTABLE }],
  ["concurrent-render-target", { ...shared, usage: VK.IMAGE_USAGE_SAMPLED_BIT }, shared, { driver: twoFamilies }],
  ["linear-image", { tiling: 1, usage: VK.IMAGE_USAGE_TRANSFER_DST_BIT }, { tiling: VK.IMAGE_TILING_LINEAR }],
]) {
  check(id, { on: "IMAGE", ...options }, (gpu, isSlow) => gpu.image({ ...(isSlow ? slow : good), memory: false }));
}

const modes = (mode) => ({ addressModeU: mode, addressModeV: mode, addressModeW: mode });
const border = modes(VK.SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER);
const edge = modes(VK.SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE);
const white = { borderColor: VK.BORDER_COLOR_FLOAT_OPAQUE_WHITE };
for (const [id, code, good, slow] of [
  ["dissimilar-wrapping", 15, edge, { ...edge, addressModeW: 0 }],
  ["sampler-lod-clamping", 26, { maxLod: 32 }, { maxLod: 31.5 }],
  ["sampler-lod-clamping", 26, { minLod: 0 }, { minLod: 0.5 }],
  ["sampler-lod-bias", 27, {}, { mipLodBias: -0.25 }],
  ["sampler-border-clamp-color", 28, border, { ...border, ...white }],
  ["sampler-border-clamp-color", 28, white, { addressModeV: border.addressModeV, ...white }],
  ["sampler-unnormalized-coords", 29, { ...edge, maxLod: 0 }, { ...edge, maxLod: 0, unnormalizedCoordinates: true }],
  ["sampler-anisotropy", 30, { maxAnisotropy: 4 }, { anisotropyEnable: true, maxAnisotropy: 1 }],
]) {
  check(id, { code, on: "SAMPLER", features: ["samplerAnisotropy"] }, (gpu, isSlow) =>
    gpu.vk.vkCreateSampler({ pCreateInfo: { maxLod: 1000, ...(isSlow ? slow : good) } }),
  );
}

check("robust-buffer-access", { on: "DEVICE", ways: ["features", "features 2"] }, (gpu, slow, way) => {
  const features = { robustBufferAccess: slow };
  const asked =
    way === "features" ? { pEnabledFeatures: features } : { pNext: [{ $type: "VkPhysicalDeviceFeatures2", features }] };
  const pQueueCreateInfos = [{ pQueuePriorities: new Float32Array([1]) }];
  return gpu.vk.vkCreateDevice({ pCreateInfo: { pQueueCreateInfos, ...asked } });
});

check("double-buffered-vsync", { on: "SWAPCHAIN_KHR", driver: "test", present: true }, (gpu, slow) => {
  return gpu.swapchain({ minImageCount: slow ? 2 : 3 }).swapchain;
});

check("descriptor-set-allocation", { code: 17, on: "DESCRIPTOR_POOL", ways: ["free", "reset"] }, (gpu, slow, way) => {
  const type = VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER;
  const [first, second] = [1, 2].map(() => gpu.descriptorSet([{ descriptorType: type }]).setLayout);
  const flags = VK.DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT;
  const pPoolSizes = [{ type, descriptorCount: 4 }];
  const descriptorPool = gpu.vk.vkCreateDescriptorPool({ pCreateInfo: { flags, maxSets: 4, pPoolSizes } });
  const allocate = (layout) =>
    gpu.vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool, pSetLayouts: [layout] } });
  const pDescriptorSets = allocate(first);
  if (way === "free") gpu.vk.vkFreeDescriptorSets({ descriptorPool, pDescriptorSets });
  else gpu.vk.vkResetDescriptorPool({ descriptorPool });
  [1, 2].forEach(() => allocate(slow ? first : second));
  return descriptorPool;
});

function transfer(gpu, name, way, srcImage, region) {
  const images = {
    srcImage,
    srcImageLayout: GENERAL,
    dstImage: gpu.image({ layout: GENERAL }),
    dstImageLayout: GENERAL,
  };
  const info = { ...images, pRegions: [{ srcSubresource: LAYER, dstSubresource: LAYER, ...region }] };
  if (way === "1") gpu.vk[`vkCmd${name}`](info);
  else gpu.vk[`vkCmd${name}2`]({ [`p${name}Info`]: info });
}

check("resolve-image", { code: 9, on: "COMMAND_BUFFER", cost: 8 * IMAGE_BYTES, ways: ["1", "2"] }, (gpu, slow, way) => {
  const source = gpu.image({ samples: slow ? 4 : 1, layout: GENERAL });
  transfer(gpu, slow ? "ResolveImage" : "CopyImage", way, source, { extent: { width: 16, height: 16, depth: 1 } });
});

check("blit-as-copy", { ways: ["1", "2"] }, (gpu, slow, way) => {
  const box = (x, size) => [{ x }, { x: x + size, y: 8, z: 1 }];
  const region = { srcOffsets: box(0, 8), dstOffsets: box(8, slow ? 8 : -8) };
  transfer(gpu, "BlitImage", way, gpu.image({ layout: GENERAL }), region);
});
