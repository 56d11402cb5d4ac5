import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  bufferBarrier,
  COMPUTE_QUEUE,
  families,
  imageBarrier,
  layout,
  record,
  stage,
  SYNC2,
  unchecked,
} from "./support";

const { breaks, allows } = area(["barriers/buffers", "barriers/images"], SYNC2);

const { QUEUE_FAMILY_IGNORED: IGNORED, QUEUE_FAMILY_EXTERNAL: EXTERNAL, QUEUE_FAMILY_FOREIGN_EXT: FOREIGN } = VK;
const FORMS = ["", "2"];

/** These record a barrier in both forms, unless told which. */
const onBuffer =
  (members, info = {}, forms = FORMS) =>
  (gpu) => {
    for (const form of forms) record(gpu, form, { pBufferMemoryBarriers: [bufferBarrier(gpu, members, info)] });
  };
const onImage =
  (members, info = {}, forms = FORMS) =>
  (gpu) => {
    for (const form of forms) record(gpu, form, { pImageMemoryBarriers: [imageBarrier(gpu, members, info)] });
  };
const ofBuffer = (id: string) => FORMS.map((form) => `VkBufferMemoryBarrier${form}-${id}`);
const ofImage = (id: string) => FORMS.map((form) => `VkImageMemoryBarrier${form}-${id}`);

allows("the last byte of a buffer", onBuffer({ offset: 1023, size: 1 }));
breaks(ofBuffer("offset-01187"), onBuffer({ offset: 1024 }));
breaks(ofBuffer("size-01188"), onBuffer({ size: 0 }));
breaks(ofBuffer("size-01189"), onBuffer({ offset: 1, size: 1024 }));

const LAYERED = { mipLevels: 3, arrayLayers: 4 };
allows(
  "the rest of an image from its last level and layer",
  onImage({ range: { baseMipLevel: 2, baseArrayLayer: 3 } }, LAYERED),
);
allows("all levels and layers by count", onImage({ range: { levelCount: 3, layerCount: 4 } }, LAYERED));
breaks(ofImage("subresourceRange-01486"), onImage({ range: { baseMipLevel: 3 } }, LAYERED));
breaks(ofImage("subresourceRange-01724"), onImage({ range: { baseMipLevel: 1, levelCount: 3 } }, LAYERED));
breaks(ofImage("subresourceRange-01488"), onImage({ range: { baseArrayLayer: 4 } }, LAYERED));
breaks(
  ofImage("subresourceRange-01725"),
  { khronosDiffers: "It aborts on the newer form." },
  onImage({ range: { baseArrayLayer: 1, layerCount: 4 } }, LAYERED),
);

const aspects = (...names: string[]) => ({
  range: { aspectMask: names.reduce((mask, name) => mask | VK[`IMAGE_ASPECT_${name}_BIT`], 0) },
});
const DEPTH_STENCIL = { format: VK.FORMAT_D32_SFLOAT_S8_UINT };
const SEPARATE = { features: ["synchronization2", "separateDepthStencilLayouts"] };
breaks(ofImage("image-01671"), onImage(aspects("DEPTH")));
breaks(ofImage("image-03320"), onImage(aspects("DEPTH"), DEPTH_STENCIL));
breaks(ofImage("image-03319"), SEPARATE, onImage(aspects("COLOR"), DEPTH_STENCIL));
allows("depth alone with separate layouts", SEPARATE, onImage(aspects("DEPTH"), DEPTH_STENCIL));
allows("depth alone in a format with no stencil", onImage(aspects("DEPTH"), { format: VK.FORMAT_D16_UNORM }));

const YCBCR = { driver: "test", features: ["synchronization2", "samplerYcbcrConversion"] };
const PLANAR = { format: VK.FORMAT_G8_B8R8_2PLANE_420_UNORM, usage: VK.IMAGE_USAGE_SAMPLED_BIT };
const onDisjoint = (members) => (gpu) => {
  const image = gpu.image({ ...PLANAR, flags: VK.IMAGE_CREATE_DISJOINT_BIT, memory: false });
  const pBindInfos = [VK.IMAGE_ASPECT_PLANE_0_BIT, VK.IMAGE_ASPECT_PLANE_1_BIT].map((planeAspect) => {
    const pInfo = { image, pNext: [{ $type: "VkImagePlaneMemoryRequirementsInfo", planeAspect }] };
    const memory = gpu.memory(gpu.vk.vkGetImageMemoryRequirements2({ pInfo }).memoryRequirements);
    return { image, memory, pNext: [{ $type: "VkBindImagePlaneMemoryInfo", planeAspect }] };
  });
  gpu.vk.vkBindImageMemory2({ pBindInfos });
  onImage({ ...members, image })(gpu);
};
allows("one plane of a disjoint image", YCBCR, onDisjoint(aspects("PLANE_1")));
allows("the colour of a disjoint image", YCBCR, onDisjoint(aspects("COLOR")));
breaks(
  ofImage("image-01671"),
  { ...YCBCR, khronosDiffers: "It accepts a plane of an image that is not disjoint." },
  onImage(aspects("PLANE_0"), PLANAR),
);
breaks(ofImage("image-01672"), YCBCR, onDisjoint(aspects("DEPTH")));
breaks(ofImage("image-01673"), YCBCR, onDisjoint(aspects("PLANE_2")));

const DEPTH = { format: VK.FORMAT_D16_UNORM };
const STENCIL = { format: VK.FORMAT_S8_UINT };
/** The ID, the layout, a usage that suits it, and the image. */
const LAYOUTS = [
  ["oldLayout-01208", "COLOR_ATTACHMENT_OPTIMAL", "COLOR_ATTACHMENT", {}],
  ["oldLayout-01209", "DEPTH_STENCIL_ATTACHMENT_OPTIMAL", "DEPTH_STENCIL_ATTACHMENT", DEPTH],
  ["oldLayout-01210", "DEPTH_STENCIL_READ_ONLY_OPTIMAL", "DEPTH_STENCIL_ATTACHMENT", DEPTH],
  ["oldLayout-01211", "SHADER_READ_ONLY_OPTIMAL", "INPUT_ATTACHMENT", {}],
  ["oldLayout-01212", "TRANSFER_SRC_OPTIMAL", "TRANSFER_SRC", {}],
  ["oldLayout-01213", "TRANSFER_DST_OPTIMAL", "TRANSFER_DST", {}],
  ["oldLayout-01658", "DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL", "DEPTH_STENCIL_ATTACHMENT", DEPTH_STENCIL],
  ["oldLayout-01659", "DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL", "DEPTH_STENCIL_ATTACHMENT", DEPTH_STENCIL],
  ["srcQueueFamilyIndex-04065", "DEPTH_READ_ONLY_OPTIMAL", "SAMPLED", DEPTH],
  ["srcQueueFamilyIndex-04066", "DEPTH_ATTACHMENT_OPTIMAL", "DEPTH_STENCIL_ATTACHMENT", DEPTH],
  ["srcQueueFamilyIndex-04067", "STENCIL_READ_ONLY_OPTIMAL", "INPUT_ATTACHMENT", STENCIL],
  ["srcQueueFamilyIndex-04068", "STENCIL_ATTACHMENT_OPTIMAL", "DEPTH_STENCIL_ATTACHMENT", STENCIL],
  ["srcQueueFamilyIndex-03938", "ATTACHMENT_OPTIMAL", "COLOR_ATTACHMENT", {}],
  ["srcQueueFamilyIndex-03939", "READ_ONLY_OPTIMAL", "SAMPLED", {}],
] as const;
const usage = (name: string) => VK[`IMAGE_USAGE_${name}_BIT`];

for (const [id, name, suitable, info] of LAYOUTS) {
  const other = usage(suitable === "TRANSFER_SRC" ? "TRANSFER_DST" : "TRANSFER_SRC");
  breaks(ofImage(id), { ...SEPARATE, ...(id.startsWith("src") && unchecked) }, (gpu) => {
    onImage({ newLayout: layout(name) }, { ...info, usage: other }, [""])(gpu);
    onImage({ oldLayout: layout(name) }, { ...info, usage: other }, ["2"])(gpu);
  });
}
allows("each layout with a usage that suits it", SEPARATE, (gpu) => {
  for (const [, name, suitable, info] of LAYOUTS)
    onImage({ newLayout: layout(name) }, { ...info, usage: usage(suitable) })(gpu);
});
allows(
  "a layout that only the stencil's own usage suits",
  { ...SEPARATE, khronosDiffers: "It overlooks stencilUsage." },
  (gpu) => {
    const pNext = [{ $type: "VkImageStencilUsageCreateInfo", stencilUsage: usage("SAMPLED") }];
    const info = { ...DEPTH_STENCIL, usage: usage("TRANSFER_DST"), pNext };
    onImage({ ...aspects("STENCIL"), newLayout: layout("SHADER_READ_ONLY_OPTIMAL") }, info)(gpu);
  },
);
breaks(ofImage("newLayout-01198"), onImage({ newLayout: layout("PREINITIALIZED") }));
allows("equal layouts, which are ignored", onImage({ newLayout: layout("UNDEFINED") }));

const WITHOUT_SYNC2 = { features: [] };
breaks(
  ofImage("synchronization2-07793"),
  { ...WITHOUT_SYNC2, ...unchecked },
  onImage({ oldLayout: layout("READ_ONLY_OPTIMAL") }),
);
breaks(
  ofImage("synchronization2-07794"),
  { ...WITHOUT_SYNC2, ...unchecked },
  onImage({ newLayout: layout("ATTACHMENT_OPTIMAL") }),
);

const fromHost = (name: string) => onImage({ srcStageMask: stage("HOST"), oldLayout: layout(name) }, {}, ["2"]);
breaks("VkImageMemoryBarrier2-srcStageMask-03855", unchecked, fromHost("TRANSFER_DST_OPTIMAL"));
allows("a transition after the host's writes", fromHost("PREINITIALIZED"));

const CONCURRENT = { sharingMode: VK.SHARING_MODE_CONCURRENT, pQueueFamilyIndices: [0, 1] };
const WITH_FOREIGN = { driver: { test: { preset: "everything" } }, extensions: ["VK_EXT_queue_family_foreign"] };
for (const [struct, barrier, [exclusive, external, internal, bothExternal]] of [
  [
    "VkBufferMemoryBarrier",
    onBuffer,
    ["buffer-04089", "buffer-04088", "synchronization2-03853", "srcQueueFamilyIndex-04087"],
  ],
  [
    "VkImageMemoryBarrier",
    onImage,
    ["image-04072", "image-04071", "synchronization2-03857", "srcQueueFamilyIndex-04070"],
  ],
] as const) {
  const inBoth = FORMS.map((form) => `${struct}${form}-${exclusive}`);
  breaks(
    FORMS.map((form) => `${struct}${form}-${bothExternal}`),
    { ...WITH_FOREIGN, khronosDiffers: "It has no such check." },
    barrier(families(EXTERNAL, FOREIGN)),
  );
  allows(
    `a concurrent ${struct} between two outside owners`,
    WITH_FOREIGN,
    barrier(families(EXTERNAL, FOREIGN), CONCURRENT),
  );
  breaks(inBoth, { khronosDiffers: "It accepts VK_QUEUE_FAMILY_IGNORED on one side." }, barrier(families(0, IGNORED)));
  breaks(inBoth, barrier(families(1, 0)));
  allows(`a ${struct} to another family`, COMPUTE_QUEUE, barrier(families(1, 2)));
  allows(`a ${struct} from a foreign queue`, WITH_FOREIGN, barrier(families(FOREIGN, 0)));

  const older = { ...COMPUTE_QUEUE, ...WITHOUT_SYNC2 };
  breaks(
    `${struct}-${external}`,
    { ...older, khronosDiffers: "It gives the more general ID of the next case." },
    barrier(families(1, EXTERNAL), CONCURRENT, [""]),
  );
  breaks(`${struct}-${internal}`, older, barrier(families(1, 1), CONCURRENT, [""]));
  allows(`a concurrent ${struct} to the outside`, older, barrier(families(IGNORED, EXTERNAL), CONCURRENT, [""]));
  allows(`a concurrent ${struct} with equal families`, COMPUTE_QUEUE, barrier(families(1, 1), CONCURRENT));
}
