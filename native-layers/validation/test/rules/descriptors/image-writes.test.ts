import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { allocate, COMBINED, CONVERSIONS, converting, INPUT, NULLS, PLANAR, PUSHED, PUSHES, SAMPLED } from "./support";
import { SAMPLER, sampler, setLayout, STORED, update } from "./support";

const { breaks, allows } = area(["descriptors/image-writes"]);

const WRITE = "VkWriteDescriptorSet-descriptorType-";
const IMAGE = "VkDescriptorImageInfo-";
const GARBAGE = 0xdeadbeefn;
const ANY_USE = VK.IMAGE_USAGE_SAMPLED_BIT | VK.IMAGE_USAGE_STORAGE_BIT | VK.IMAGE_USAGE_INPUT_ATTACHMENT_BIT;

function put(gpu, descriptorType, info, pImmutableSamplers = undefined) {
  const dstSet = allocate(gpu, setLayout(gpu, [{ descriptorType, pImmutableSamplers }]));
  const pImageInfo = info && [{ sampler: sampler(gpu), imageLayout: VK.IMAGE_LAYOUT_GENERAL, ...info }];
  update(gpu, { dstSet, descriptorType, descriptorCount: 1, pImageInfo });
}

const write =
  (type, { image = {}, view = {}, ...info } = {}) =>
  (gpu) =>
    put(gpu, type, { imageView: gpu.view(gpu.image({ usage: ANY_USE, ...image }), view), ...info });

allows("each type, with garbage in what it ignores", (gpu) => {
  for (const type of [SAMPLED, STORED, INPUT]) write(type, { sampler: GARBAGE })(gpu);
  put(gpu, SAMPLER, { imageView: GARBAGE, imageLayout: 99 });
  put(gpu, COMBINED, { imageView: gpu.view(), sampler: GARBAGE }, [sampler(gpu)]);
});
allows("a null view with nullDescriptor", NULLS, write(COMBINED, { imageView: null }));
breaks(`${WRITE}02997`, write(STORED, { imageView: null }));
breaks(`${WRITE}07683`, NULLS, write(INPUT, { imageView: null }));
breaks(`${WRITE}00325`, write(COMBINED, { sampler: null }));
breaks("vkUpdateDescriptorSets-pDescriptorWrites-06493", (gpu) => put(gpu, SAMPLED, null));
breaks("vkCmdPushDescriptorSetKHR-pDescriptorWrites-06494", PUSHES, (gpu) => {
  const layout = gpu.pipelineLayout({ pSetLayouts: [setLayout(gpu, [SAMPLED], { flags: PUSHED })] });
  gpu.vk.vkCmdPushDescriptorSetKHR({ layout, pDescriptorWrites: [{ descriptorType: SAMPLED, descriptorCount: 1 }] });
});

for (const [type, usage, layout] of [
  [SAMPLED, "00337", "04149"],
  [COMBINED, "00337", "04150"],
  [INPUT, "00338", "04151"],
  [STORED, "00339", "04152"],
]) {
  breaks(WRITE + usage, write(type, { image: { usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT } }));
  const imageLayout = type === STORED ? VK.IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL : VK.IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
  breaks(WRITE + layout, write(type, { imageLayout }));
}
const narrowed = { pNext: [{ $type: "VkImageViewUsageCreateInfo", usage: VK.IMAGE_USAGE_SAMPLED_BIT }] };
breaks(`${WRITE}00339`, write(STORED, { view: narrowed }));

const swizzled = (r) => ({ view: { components: { r } } });
allows("a swizzle for sampling, and a spelt-out identity for storage", (gpu) => {
  write(SAMPLED, swizzled(VK.COMPONENT_SWIZZLE_G))(gpu);
  write(STORED, swizzled(VK.COMPONENT_SWIZZLE_R))(gpu);
});
breaks(`${WRITE}00336`, write(STORED, swizzled(VK.COMPONENT_SWIZZLE_G)));

const depthStencil = { format: VK.FORMAT_D32_SFLOAT_S8_UINT, usage: ANY_USE & ~VK.IMAGE_USAGE_STORAGE_BIT };
allows(
  "one aspect of depth and stencil",
  write(SAMPLED, {
    image: depthStencil,
    view: { subresourceRange: { aspectMask: VK.IMAGE_ASPECT_DEPTH_BIT } },
    imageLayout: VK.IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
  }),
);
breaks([`${IMAGE}imageView-01976`, `${WRITE}07729`], write(INPUT, { image: depthStencil }));

const [AS_ARRAY, AS_2D] = [VK.IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT, VK.IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT];
const SLICES = { extensions: ["VK_EXT_image_2d_view_of_3d"] };
const ALL_SLICES = { ...SLICES, features: ["image2DViewOf3D", "sampler2DViewOf3D"] };
const slice = (type, flags, viewType = VK.IMAGE_VIEW_TYPE_2D) =>
  write(type, {
    image: { imageType: VK.IMAGE_TYPE_3D, flags },
    view: { viewType, subresourceRange: { levelCount: 1, layerCount: 1 } },
  });

allows("a slice of a 3D image, with the features", ALL_SLICES, slice(STORED, AS_2D));
breaks(`${IMAGE}imageView-06711`, slice(SAMPLED, AS_ARRAY));
breaks(`${IMAGE}imageView-06712`, slice(SAMPLED, AS_ARRAY, VK.IMAGE_VIEW_TYPE_2D_ARRAY));
breaks(`${IMAGE}descriptorType-06713`, SLICES, slice(STORED, AS_2D));
breaks(`${IMAGE}descriptorType-06714`, SLICES, slice(SAMPLED, AS_2D));
breaks(`${IMAGE}imageView-07795`, ALL_SLICES, slice(INPUT, AS_2D));
breaks(`${IMAGE}imageView-07796`, ALL_SLICES, slice(SAMPLED, AS_ARRAY));

allows("a converting view with its immutable sampler", CONVERSIONS, (gpu) => {
  const made = converting(gpu);
  put(gpu, COMBINED, { imageView: made.imageView }, [made.sampler]);
});
breaks(`${WRITE}01946`, CONVERSIONS, (gpu) => put(gpu, SAMPLED, converting(gpu)));
breaks(`${WRITE}02738`, CONVERSIONS, (gpu) => put(gpu, COMBINED, converting(gpu)));
breaks(`${WRITE}01948`, CONVERSIONS, (gpu) => put(gpu, COMBINED, { imageView: gpu.view() }, [converting(gpu).sampler]));

allows("one plane of a mutable image", CONVERSIONS, (gpu) => {
  const image = gpu.image({
    format: PLANAR,
    usage: VK.IMAGE_USAGE_SAMPLED_BIT,
    flags: VK.IMAGE_CREATE_MUTABLE_FORMAT_BIT,
  });
  const subresourceRange = { aspectMask: VK.IMAGE_ASPECT_PLANE_0_BIT };
  put(gpu, COMBINED, { imageView: gpu.view(image, { format: VK.FORMAT_R8_UNORM, subresourceRange }) });
});
// Such a view is an error already, so the calls must go on after one.
breaks(`${IMAGE}sampler-01564`, { ...CONVERSIONS, messenger: { skip: [] } }, (gpu) => {
  const image = gpu.image({ format: PLANAR, usage: VK.IMAGE_USAGE_SAMPLED_BIT });
  put(gpu, COMBINED, { imageView: gpu.view(image, { subresourceRange: { aspectMask: VK.IMAGE_ASPECT_COLOR_BIT } }) });
});
