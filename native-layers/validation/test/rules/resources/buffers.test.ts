import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { bits, concurrent, fake, link, knownAs, UNCHECKED } from "./support";

const { breaks, allows } = area(["resources/buffers"]);

const create = (info) => (gpu) => gpu.buffer({ memory: false, ...info });
const flagged = (names) => create({ flags: bits("BUFFER_CREATE", names) });
const SPARSE = ["sparseBinding", "sparseResidencyBuffer", "sparseResidencyAliased"];

allows("sharing between two families", fake(), create(concurrent([0, 2])));
allows("garbage families in an exclusive buffer", create({ queueFamilyIndexCount: 9, pQueueFamilyIndices: 0xdeadn }));
allows("a sparse buffer", fake(SPARSE), flagged("SPARSE_BINDING SPARSE_RESIDENCY SPARSE_ALIASED"));
breaks("VkBufferCreateInfo-size-00912", create({ size: 0 }));
breaks("VkBufferCreateInfo-size-06409", UNCHECKED, create({ size: 2n ** 32n }));
breaks("VkBufferCreateInfo-sharingMode-00913", create({ ...concurrent(null), queueFamilyIndexCount: 2 }));
breaks("VkBufferCreateInfo-sharingMode-00914", create(concurrent([0])));
breaks("VkBufferCreateInfo-sharingMode-01419", create(concurrent([0, 0])));
breaks("VkBufferCreateInfo-sharingMode-01419", create(concurrent([0, 1])));
breaks("VkBufferCreateInfo-flags-00915", flagged("SPARSE_BINDING"));
breaks("VkBufferCreateInfo-flags-00916", fake(["sparseBinding"]), flagged("SPARSE_BINDING SPARSE_RESIDENCY"));
breaks("VkBufferCreateInfo-flags-00917", fake(["sparseBinding"]), flagged("SPARSE_BINDING SPARSE_ALIASED"));
breaks("VkBufferCreateInfo-flags-00918", fake(SPARSE), flagged("SPARSE_RESIDENCY"));
breaks("VkBufferCreateInfo-flags-01887", flagged("PROTECTED"));
breaks("VkBufferCreateInfo-None-01888", fake([...SPARSE, "protectedMemory"]), flagged("SPARSE_BINDING PROTECTED"));
breaks("VkBufferCreateInfo-flags-06549", knownAs("03338"), flagged("DEVICE_ADDRESS_CAPTURE_REPLAY"));
breaks(
  "VkBufferCreateInfo-opaqueCaptureAddress-03337",
  create(link("VkBufferOpaqueCaptureAddressCreateInfo", { opaqueCaptureAddress: 4096 })),
);

const view =
  (info, use = "UNIFORM_TEXEL_BUFFER") =>
  (gpu) => {
    const buffer = gpu.buffer({ usage: bits("BUFFER_USAGE", use) });
    gpu.vk.vkCreateBufferView({ pCreateInfo: { buffer, format: VK.FORMAT_R32_UINT, range: VK.WHOLE_SIZE, ...info } });
  };
const FEW_TEXELS = fake([], { limits: { maxTexelBufferElements: 128 } });
const BY_TEXEL = { extensions: ["VK_EXT_texel_buffer_alignment"], features: ["texelBufferAlignment"] };

allows("a view up to the end", view({ offset: 1008, range: 16 }));
allows("a view of the most texels", FEW_TEXELS, view({ offset: 512 }));
allows("a view aligned to one texel", { ...BY_TEXEL, apiVersion: "1.2" }, view({ offset: 4 }));
allows("a view aligned to one of three components", BY_TEXEL, view({ offset: 4, format: VK.FORMAT_R32G32B32_UINT }));
allows(
  "a view aligned to one texel in Vulkan 1.3",
  { khronosDiffers: "It asks for the feature, which 1.3 does without" },
  view({ offset: 4 }),
);
breaks("VkBufferViewCreateInfo-offset-00925", view({ offset: 1024 }));
breaks("VkBufferViewCreateInfo-range-00928", view({ range: 0 }));
breaks("VkBufferViewCreateInfo-range-00929", view({ range: 6 }));
breaks("VkBufferViewCreateInfo-range-00930", FEW_TEXELS, view({ range: 516 }));
breaks("VkBufferViewCreateInfo-range-04059", FEW_TEXELS, view({}));
breaks("VkBufferViewCreateInfo-offset-00931", view({ offset: 16, range: 1024 }));
breaks("VkBufferViewCreateInfo-buffer-00932", view({}, "TRANSFER_SRC"));
breaks("VkBufferViewCreateInfo-buffer-00933", fake(), view({ format: VK.FORMAT_D32_SFLOAT }));
breaks("VkBufferViewCreateInfo-buffer-00934", fake(), view({ format: VK.FORMAT_D32_SFLOAT }, "STORAGE_TEXEL_BUFFER"));
breaks("VkBufferViewCreateInfo-offset-02749", { apiVersion: "1.2", ...knownAs("00926") }, view({ offset: 4 }));
breaks("VkBufferViewCreateInfo-buffer-02750", BY_TEXEL, view({ offset: 2 }, "STORAGE_TEXEL_BUFFER"));
breaks("VkBufferViewCreateInfo-buffer-02751", BY_TEXEL, view({ offset: 2 }));

const ADDRESSED = { usage: VK.BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT };
const ask = (command, info) => (gpu) => gpu.vk[command]({ pInfo: { buffer: gpu.buffer(info) } });
const ADDRESSES = { features: ["bufferDeviceAddress"] };

allows("asking for an address", ADDRESSES, ask("vkGetBufferDeviceAddress", ADDRESSED));
breaks("VkBufferDeviceAddressInfo-buffer-02601", ADDRESSES, ask("vkGetBufferDeviceAddress", {}));
breaks(
  "vkGetBufferDeviceAddress-None-06542",
  knownAs("03324"),
  ask("vkGetBufferDeviceAddress", { ...ADDRESSED, memory: false }),
);
breaks(
  "vkGetBufferOpaqueCaptureAddress-None-03326",
  ask("vkGetBufferOpaqueCaptureAddress", { ...ADDRESSED, memory: false }),
);
