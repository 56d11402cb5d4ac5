import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { concurrent, fake, flags, link, TWO_PLANES, usage, VOLUME, YCBCR } from "./support";

const { breaks, allows } = area(["resources/images", "resources/image-flags"]);

const create = (info) => (gpu) => gpu.image({ memory: false, ...info });
/** Each row has the ends of its IDs, the create info, and perhaps options. */
function table(rows, shared = {}) {
  for (const [ids, info, options] of rows) {
    breaks(
      ids.split(" ").map((id) => `VkImageCreateInfo-${id}`),
      { ...shared, ...options },
      create(info),
    );
  }
}

const SAMPLED = { usage: usage("SAMPLED") };
const CUBE = { flags: flags("CUBE_COMPATIBLE"), arrayLayers: 6 };
const BC1 = { ...SAMPLED, format: VK.FORMAT_BC1_RGB_UNORM_BLOCK };
const BLOCKS = { ...BC1, flags: flags("MUTABLE_FORMAT BLOCK_TEXEL_VIEW_COMPATIBLE") };
const UNSUPPORTED = "imageCreateMaxMipLevels-02251";
const SMALL_FRAMEBUFFERS = fake([], { limits: { maxFramebufferWidth: 64, maxFramebufferHeight: 64 } });
const formats = (...names) =>
  link("VkImageFormatListCreateInfo", { pViewFormats: names.map((name) => VK[`FORMAT_${name}`]) });

allows("a full chain of levels", create({ extent: { width: 31 }, mipLevels: 5 }));
allows("the largest image", create({ extent: { width: 16384, height: 1 }, arrayLayers: 2048 }));
allows("an image in Vulkan 1.0", { apiVersion: "1.0" }, create({ samples: 4 }));
allows("a cube", create(CUBE));
allows("a transient attachment", create({ usage: usage("TRANSIENT_ATTACHMENT COLOR_ATTACHMENT") }));
allows(
  "a list of compatible formats",
  create({ flags: flags("MUTABLE_FORMAT"), ...formats("R32_UINT", "R8G8B8A8_SRGB") }),
);
allows("a list that views blocks", create({ ...BLOCKS, ...formats("R32G32_UINT", "BC1_RGB_SRGB_BLOCK") }));
allows("a disjoint image", YCBCR, create({ ...TWO_PLANES, flags: flags("DISJOINT") }));
allows("an alias of a plane", YCBCR, create({ flags: flags("DISJOINT ALIAS") }));
allows(
  "a list of the formats of planes",
  { ...YCBCR, khronosDiffers: "Later releases allow it" },
  create({ ...TWO_PLANES, flags: flags("MUTABLE_FORMAT"), ...formats("R8_UNORM", "R8G8_UNORM") }),
);

table([
  ["format-00943", { format: VK.FORMAT_UNDEFINED }],
  ["extent-00944", { extent: { width: 0 } }],
  ["extent-00945", { extent: { height: 0 } }],
  ["extent-00946", { extent: { depth: 0 } }],
  ["mipLevels-00947", { mipLevels: 0 }],
  ["arrayLayers-00948", { arrayLayers: 0 }],
  ["mipLevels-00958", { extent: { width: 31 }, mipLevels: 6 }],
  ["imageType-00956 extent-02253", { imageType: VK.IMAGE_TYPE_1D, extent: { height: 2 } }],
  ["imageType-00957 extent-02254", { extent: { depth: 2 } }],
  ["imageType-00961 arrayLayers-02256", { ...VOLUME, arrayLayers: 2 }],
  ["samples-02257", { samples: 4, mipLevels: 2 }],
  ["initialLayout-00993", { initialLayout: VK.IMAGE_LAYOUT_GENERAL }],
  [
    "pNext-01443",
    { initialLayout: VK.IMAGE_LAYOUT_PREINITIALIZED, ...link("VkExternalMemoryImageCreateInfo", { handleTypes: 1 }) },
  ],
  ["sharingMode-00941", { ...concurrent(null), queueFamilyIndexCount: 2 }],
  ["sharingMode-00942", concurrent([0])],
  ["sharingMode-01420", concurrent([0, 0])],
  ["usage-00963", { usage: usage("TRANSIENT_ATTACHMENT COLOR_ATTACHMENT SAMPLED") }],
  ["usage-00966", { usage: usage("TRANSIENT_ATTACHMENT") }],
  ["usage-00964", { extent: { width: 65 } }, SMALL_FRAMEBUFFERS],
  ["usage-00965", { extent: { height: 65 } }, SMALL_FRAMEBUFFERS],
  ["usage-00968", { usage: usage("STORAGE"), samples: 4 }],
  [UNSUPPORTED, { ...BC1, usage: usage("COLOR_ATTACHMENT") }],
  ["extent-02252", { ...SAMPLED, extent: { width: 16385 } }],
  ["mipLevels-02255 mipLevels-00958", { mipLevels: 20 }],
  ["samples-02258", { samples: 64 }],
  ["flags-01890", { flags: flags("PROTECTED") }],
  ["flags-00949", { ...VOLUME, flags: CUBE.flags }],
  ["imageType-00954", { ...CUBE, arrayLayers: 5 }],
  ["imageType-00954", { ...CUBE, extent: { width: 8 } }],
  ["flags-00950", { flags: flags("2D_ARRAY_COMPATIBLE") }],
  ["flags-01572", { flags: BLOCKS.flags }],
  ["flags-01573", { ...BC1, flags: flags("BLOCK_TEXEL_VIEW_COMPATIBLE") }],
  ["physicalDeviceCount-01421", { flags: flags("SPLIT_INSTANCE_BIND_REGIONS") }],
  ["flags-02259 physicalDeviceCount-01421", { flags: flags("SPLIT_INSTANCE_BIND_REGIONS"), mipLevels: 2 }],
  ["flags-04738", formats("R8G8B8A8_UNORM", "R8G8B8A8_SRGB")],
  ["pNext-06722", { flags: flags("MUTABLE_FORMAT"), ...formats("R8_UNORM") }],
  [
    "flags-07755",
    { flags: VK.IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT },
    { extensions: ["VK_EXT_image_2d_view_of_3d"] },
  ],
]);

const SINGLE_SAMPLED = { flags: VK.IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT };
table(
  [
    ["multisampledRenderToSingleSampled-06882", SINGLE_SAMPLED],
    ["flags-06883", { ...SINGLE_SAMPLED, samples: 4 }, { features: ["multisampledRenderToSingleSampled"] }],
  ],
  { extensions: ["VK_EXT_multisampled_render_to_single_sampled"] },
);

const stencil = (own, stencilUsage, info = {}) => ({
  format: VK.FORMAT_D32_SFLOAT_S8_UINT,
  usage: usage(own),
  ...link("VkImageStencilUsageCreateInfo", { stencilUsage: usage(stencilUsage) }),
  ...info,
});
const [TARGET, TRANSIENT] = ["DEPTH_STENCIL_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT TRANSIENT_ATTACHMENT"];

allows("a stencil that alone is sampled", create(stencil(TARGET, `${TARGET} SAMPLED`)));
table([
  ["format-02795", stencil(TARGET, "SAMPLED")],
  ["format-02796", stencil("SAMPLED", TARGET)],
  ["format-02797", stencil(TRANSIENT, TARGET)],
  ["format-02798", stencil(TARGET, TRANSIENT)],
  ["Format-02536", stencil("SAMPLED", "INPUT_ATTACHMENT", { extent: { width: 65 } }), SMALL_FRAMEBUFFERS],
  ["format-02537", stencil("SAMPLED", "INPUT_ATTACHMENT", { extent: { height: 65 } }), SMALL_FRAMEBUFFERS],
  ["format-02538", stencil("SAMPLED", "STORAGE", { samples: 4 }), fake()],
]);
breaks("VkImageStencilUsageCreateInfo-stencilUsage-02539", create(stencil(TRANSIENT, `${TRANSIENT} SAMPLED`)));

const RESIDENT = { flags: flags("SPARSE_BINDING SPARSE_RESIDENCY") };
const SPARSE_2D = ["sparseBinding", "sparseResidencyImage2D"];
const ALL_SAMPLES = { limits: { framebufferColorSampleCounts: 31 } };

allows("a partly resident image", fake(SPARSE_2D), create(RESIDENT));
table(
  [
    ["flags-00969", { flags: flags("SPARSE_BINDING") }, fake()],
    ["flags-01924", { flags: flags("SPARSE_BINDING SPARSE_ALIASED") }],
    ["flags-00987", { flags: flags("SPARSE_RESIDENCY") }],
    ["None-01925", { ...RESIDENT, usage: usage("TRANSIENT_ATTACHMENT COLOR_ATTACHMENT") }],
    ["None-01891", { flags: flags("SPARSE_BINDING PROTECTED") }, fake(["sparseBinding", "protectedMemory"])],
    ["tiling-04121", { ...RESIDENT, tiling: VK.IMAGE_TILING_LINEAR }],
    ["imageType-00970", { ...RESIDENT, imageType: VK.IMAGE_TYPE_1D }],
    ["imageType-00971", RESIDENT, fake(["sparseBinding"])],
    ["imageType-00972", { ...RESIDENT, ...VOLUME }],
    ...[2, 4, 8, 16].map((samples, index) => [`imageType-0097${3 + index}`, { ...RESIDENT, samples }]),
  ],
  fake(SPARSE_2D, ALL_SAMPLES),
);

const NO_DISJOINT = {
  VK_FORMAT_G8_B8R8_2PLANE_420_UNORM: { optimalTilingFeatures: "VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_BIT" },
};
table(
  [
    ["format-06410", { ...TWO_PLANES, mipLevels: 2 }],
    ["format-06411", { ...TWO_PLANES, samples: 4 }],
    ["format-06412", { ...VOLUME, ...TWO_PLANES }],
    ["format-04712", { ...TWO_PLANES, extent: { width: 15 } }],
    ["format-04713", { ...TWO_PLANES, extent: { height: 15 } }],
    ["format-01577", { flags: flags("DISJOINT") }],
    [
      "imageCreateFormatFeatures-02260",
      { ...TWO_PLANES, flags: flags("DISJOINT") },
      fake([], { formats: NO_DISJOINT }),
    ],
  ],
  YCBCR,
);
