import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { aspect, fake, flags, link, TWO_PLANES, usage, VOLUME, YCBCR, knownAs, UNCHECKED } from "./support";

const { breaks, allows } = area(["resources/image-views"]);

const view =
  (image, info = {}) =>
  (gpu) =>
    gpu.view(gpu.image(image), info);
const as = (type, subresourceRange = {}) => ({ viewType: VK[`IMAGE_VIEW_TYPE_${type}`], subresourceRange });
const range = (subresourceRange) => ({ subresourceRange });
const narrowed = (names) => link("VkImageViewUsageCreateInfo", { usage: usage(names) });
function table(rows, shared = {}) {
  for (const [id, image, info, options] of rows)
    breaks(`VkImageViewCreateInfo-${id}`, { ...shared, ...options }, view(image, info));
}

const CUBES = { flags: flags("CUBE_COMPATIBLE"), arrayLayers: 13 };
const CUBE_ARRAYS = { features: ["imageCubeArray"] };
const SLICED = { ...VOLUME, flags: flags("2D_ARRAY_COMPATIBLE"), mipLevels: 2 };
const SLICE = { levelCount: 1, layerCount: 1 };
const SLICE_VIEWS = { extensions: ["VK_EXT_image_2d_view_of_3d"], features: ["image2DViewOf3D"] };

allows(
  "the remaining levels and layers",
  view({ mipLevels: 3, arrayLayers: 3 }, as("2D", { baseMipLevel: 2, baseArrayLayer: 2 })),
);
allows("the remaining cubes", CUBE_ARRAYS, view(CUBES, as("CUBE_ARRAY", { baseArrayLayer: 1 })));
allows("slices as layers", view(SLICED, as("2D_ARRAY", { levelCount: 1, baseArrayLayer: 1, layerCount: 3 })));
allows(
  "the one slice that remains of a level",
  { khronosDiffers: "It counts what remains of the image's one layer, not of its slices" },
  view(SLICED, as("2D", { baseMipLevel: 1, levelCount: 1, baseArrayLayer: 1 })),
);
allows("all remaining slices as layers", view(SLICED, as("2D_ARRAY", { levelCount: 1 })));
allows(
  "a slice through the extension",
  SLICE_VIEWS,
  view({ ...VOLUME, flags: VK.IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT }, as("2D", { ...SLICE, baseArrayLayer: 3 })),
);
allows("a view of a swapchain's image", { ...fake(), present: true }, (gpu) => gpu.view(gpu.swapchain().images[0]));
table([
  ["subResourceRange-01021", {}, as("3D")],
  ["image-01003", { arrayLayers: 6 }, as("CUBE")],
  ["viewType-01004", CUBES, as("CUBE_ARRAY", { layerCount: 6 })],
  ["subresourceRange-01478", {}, range({ baseMipLevel: 1 })],
  ["subresourceRange-01718", {}, range({ levelCount: 2 })],
  ["image-01482", {}, range({ baseArrayLayer: 1 })],
  ["subresourceRange-01483", {}, as("2D_ARRAY", { layerCount: 2 })],
  ["imageViewType-04973", CUBES, as("2D", { layerCount: 2 })],
  ["imageViewType-04974", CUBES, as("2D")],
  ["viewType-02960", CUBES, as("CUBE", { layerCount: 5 })],
  ["viewType-02961", CUBES, as("CUBE_ARRAY", { layerCount: 7 }), CUBE_ARRAYS],
  ["viewType-02962", CUBES, as("CUBE")],
  ["viewType-02963", CUBES, as("CUBE_ARRAY"), CUBE_ARRAYS],
  ["image-06723", VOLUME, as("2D_ARRAY", SLICE), UNCHECKED],
  ["image-06727", VOLUME, as("2D", SLICE)],
  ["image-06728", VOLUME, as("2D", SLICE), SLICE_VIEWS],
  ["image-04970", SLICED, as("2D", { ...SLICE, levelCount: 2 })],
  [
    "image-04971",
    { ...SLICED, flags: flags("2D_ARRAY_COMPATIBLE SPARSE_BINDING"), memory: false },
    as("2D", SLICE),
    fake(["sparseBinding"]),
  ],
  ["image-02724", SLICED, as("2D", { ...SLICE, baseMipLevel: 1, baseArrayLayer: 2 })],
  ["subresourceRange-02725", SLICED, as("2D_ARRAY", { ...SLICE, layerCount: 5 })],
]);
breaks(
  ["VkImageViewCreateInfo-image-04972", "VkImageViewCreateInfo-image-01003"],
  view({ samples: 4, arrayLayers: 6 }, as("CUBE")),
);

const MUTABLE = { flags: flags("MUTABLE_FORMAT") };
const BLOCKS = {
  format: VK.FORMAT_BC1_RGB_UNORM_BLOCK,
  usage: usage("SAMPLED"),
  flags: flags("MUTABLE_FORMAT BLOCK_TEXEL_VIEW_COMPATIBLE"),
  mipLevels: 2,
};
const format = (name, more = {}) => ({ format: VK[`FORMAT_${name}`], ...more });

allows("a compatible format", view(MUTABLE, format("R32_UINT")));
allows("blocks as texels", view(BLOCKS, format("R32G32_UINT", range({ ...SLICE, baseMipLevel: 1 }))));
allows(
  "several layers of blocks",
  { khronosDiffers: "It predates the property blockTexelViewCompatibleMultipleLayers" },
  view(
    { ...BLOCKS, arrayLayers: 2 },
    { ...format("R32G32_UINT"), ...as("2D_ARRAY", { levelCount: 1, layerCount: 2 }) },
  ),
);
table([
  ["image-01762", {}, format("R8G8B8A8_SRGB")],
  ["image-01761", MUTABLE, format("R8_UNORM")],
  ["image-01583", BLOCKS, format("R32_UINT", range(SLICE))],
  ["image-07072", BLOCKS, format("R32G32_UINT", range({ levelCount: 2 }))],
  [
    "pNext-01585",
    { ...MUTABLE, ...link("VkImageFormatListCreateInfo", { pViewFormats: [VK.FORMAT_R8G8B8A8_UNORM] }) },
    format("R32_UINT"),
  ],
]);

const only = (feature) =>
  fake([], {
    formats: { VK_FORMAT_R32_UINT: feature && { optimalTilingFeatures: `VK_FORMAT_FEATURE_2_${feature}_BIT` } },
  });
const STENCIL_SAMPLED = {
  format: VK.FORMAT_D32_SFLOAT_S8_UINT,
  usage: usage("DEPTH_STENCIL_ATTACHMENT INPUT_ATTACHMENT"),
  ...link("VkImageStencilUsageCreateInfo", { stencilUsage: usage("DEPTH_STENCIL_ATTACHMENT SAMPLED") }),
};

allows(
  "a usage narrowed to what the format can do",
  only("SAMPLED_IMAGE"),
  view(MUTABLE, format("R32_UINT", narrowed("SAMPLED"))),
);
allows(
  "the stencil's own usage",
  view(STENCIL_SAMPLED, { ...narrowed("SAMPLED"), ...range({ aspectMask: aspect("STENCIL") }) }),
);
table([
  ["image-04441", { usage: usage("TRANSFER_SRC") }, {}],
  ["None-02273", MUTABLE, format("R32_UINT"), only(null)],
  ...[
    ["02274", "SAMPLED"],
    ["02275", "STORAGE"],
    ["02276", "COLOR_ATTACHMENT"],
    ["02652", "INPUT_ATTACHMENT"],
  ].map(([number, use]) => [
    `usage-${number}`,
    { ...MUTABLE, usage: usage(use) },
    format("R32_UINT"),
    only("BLIT_SRC"),
  ]),
  [
    "usage-02277",
    { flags: flags("MUTABLE_FORMAT EXTENDED_USAGE"), usage: usage("DEPTH_STENCIL_ATTACHMENT") },
    {},
    fake(),
  ],
  ["pNext-02662", {}, narrowed("STORAGE")],
  ["pNext-02663", STENCIL_SAMPLED, { ...narrowed("INPUT_ATTACHMENT"), ...range({ aspectMask: aspect("STENCIL") }) }],
  ["pNext-02664", STENCIL_SAMPLED, { ...narrowed("SAMPLED"), ...range({ aspectMask: aspect("DEPTH") }) }],
]);

const PLANAR = { ...TWO_PLANES, ...MUTABLE };
const planes = (names) => range({ aspectMask: aspect(names) });
const converted =
  (info, conversionFormat = TWO_PLANES.format) =>
  (gpu) => {
    const conversion = gpu.vk.vkCreateSamplerYcbcrConversion({ pCreateInfo: { format: conversionFormat } });
    view(TWO_PLANES, { ...link("VkSamplerYcbcrConversionInfo", { conversion }), ...planes("COLOR"), ...info })(gpu);
  };

allows("a view of one plane", YCBCR, view(PLANAR, format("R8G8_UNORM", planes("PLANE_1"))));
allows("a view with a conversion", YCBCR, converted({ components: { r: VK.COMPONENT_SWIZZLE_R } }));
table(
  [
    ["image-01586", PLANAR, format("R8_UNORM", planes("PLANE_1"))],
    ["subresourceRange-07818", PLANAR, format("R8_UNORM", planes("PLANE_0 PLANE_1")), knownAs("01586")],
    ["format-06415", TWO_PLANES, planes("COLOR")],
  ],
  YCBCR,
);
breaks("VkImageViewCreateInfo-pNext-01970", YCBCR, converted({ components: { r: VK.COMPONENT_SWIZZLE_B } }));
breaks(
  "VkImageViewCreateInfo-pNext-06658",
  { ...YCBCR, ...UNCHECKED },
  converted({}, VK.FORMAT_G8_B8R8_2PLANE_422_UNORM),
);

// Such an image exists only if its own errors do not stop it.
breaks(
  ["format-04714", "format-04715", "format-06415"].map((end) => `VkImageViewCreateInfo-${end}`),
  { ...YCBCR, messenger: { skip: [] } },
  view({ ...TWO_PLANES, extent: { width: 3, height: 3 } }),
);
