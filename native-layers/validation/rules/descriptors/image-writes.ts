import { bitCount, chained, enabled, features, formatFacts, has, hasAny, isNull } from "@vkstrata/rules";
import { must, on, oneOf, type u32 } from "@vkstrata/rules";
import { imageOf, usageOf } from "../passes/views";
import { isIdentity, PLANES } from "../resources/shared";
import { isPush } from "./layout-facts";
import { hasImage, hasSampler, isSampled } from "./terms";

/** False where the layout has its own, or is not known. */
declare function takesSamplers(write: VkWriteDescriptorSet): boolean;
/** The one that goes with this element of the write. Null if there is none. */
declare function immutableSamplerFor(write: VkWriteDescriptorSet, index: u32): VkSampler | null;

const IMAGE = "VUID-VkDescriptorImageInfo-";

const isForStorage = (layout: number): boolean =>
  oneOf(layout, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR);
const isForReading = (layout: number): boolean =>
  isForStorage(layout) ||
  oneOf(
    layout,
    VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT,
  );

function checkRole(type: number, view: VkImageView, layout: number): void {
  const usage = usageOf(view);
  const unfit = `${layout} is not a layout for ${type}`;
  if (isSampled(type)) {
    must("descriptorType-00337", has(usage, VK_IMAGE_USAGE_SAMPLED_BIT));
    if (type === VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE) must("descriptorType-04149", isForReading(layout), unfit);
    else must("descriptorType-04150", isForReading(layout), unfit);
    return;
  }
  const { components, subresourceRange } = view.info;
  must(
    "descriptorType-00336",
    isIdentity(components.r, VK_COMPONENT_SWIZZLE_R) &&
      isIdentity(components.g, VK_COMPONENT_SWIZZLE_G) &&
      isIdentity(components.b, VK_COMPONENT_SWIZZLE_B) &&
      isIdentity(components.a, VK_COMPONENT_SWIZZLE_A),
    `${view} must have the identity swizzle for ${type}`,
  );
  if (type === VK_DESCRIPTOR_TYPE_STORAGE_IMAGE) {
    must("descriptorType-00339", has(usage, VK_IMAGE_USAGE_STORAGE_BIT));
    must("descriptorType-04152", isForStorage(layout), unfit);
  } else {
    must("descriptorType-00338", has(usage, VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT));
    must("descriptorType-04151", isForReading(layout), unfit);
    must("descriptorType-07729", bitCount(subresourceRange.aspectMask) === 1);
  }
}

function checkSlice(type: number, view: VkImageView): void {
  const slice = `${view} is a 2D view of a 3D image`;
  if (view.info.viewType === VK_IMAGE_VIEW_TYPE_2D_ARRAY) {
    must(`${IMAGE}imageView-06712`, false, `${view} is a 2D array view of a 3D image`);
  } else if (!enabled("VK_EXT_image_2d_view_of_3d")) {
    must(`${IMAGE}imageView-06711`, false, `${slice}, which needs VK_EXT_image_2d_view_of_3d`);
  } else {
    must(`${IMAGE}imageView-07796`, has(imageOf(view).flags, VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT));
    if (isSampled(type)) must(`${IMAGE}descriptorType-06714`, features.sampler2DViewOf3D);
    else if (type === VK_DESCRIPTOR_TYPE_STORAGE_IMAGE) must(`${IMAGE}descriptorType-06713`, features.image2DViewOf3D);
    else must(`${IMAGE}imageView-07795`, false, `${slice}, which cannot be ${type}`);
  }
}

const converts = (info: VkImageViewCreateInfo | VkSamplerCreateInfo): boolean =>
  chained(info, "VkSamplerYcbcrConversionInfo") !== null;

function checkConversion(write: VkWriteDescriptorSet, index: number, view: VkImageView): void {
  if (write.descriptorType === VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE)
    return must(
      "descriptorType-01946",
      !converts(view.info),
      `${view} has a Y'CbCr conversion, so it needs a combined sampler`,
    );
  const sampler = immutableSamplerFor(write, index);
  if (sampler !== null && converts(sampler.info))
    return must(
      "descriptorType-01948",
      converts(view.info),
      `${view} lacks the Y'CbCr conversion of its immutable sampler`,
    );
  must("descriptorType-02738", !converts(view.info), `${view} needs an immutable sampler with its Y'CbCr conversion`);

  const { format, flags } = imageOf(view);
  if (converts(view.info) || formatFacts(format).planeCount === 1) return;
  must(
    `${IMAGE}sampler-01564`,
    has(flags, VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) && hasAny(view.info.subresourceRange.aspectMask, PLANES),
  );
}

on("VkWriteDescriptorSet", (write) => {
  const { descriptorType, pImageInfo } = write;
  if (!hasImage(descriptorType) && !hasSampler(descriptorType)) return;
  const needsSamplers = hasSampler(descriptorType) && takesSamplers(write);
  if (isNull(pImageInfo)) {
    if (!isPush()) must("VUID-vkUpdateDescriptorSets-pDescriptorWrites-06493", !isNull(pImageInfo));
    else if (needsSamplers || hasImage(descriptorType))
      must("VUID-vkCmdPushDescriptorSetKHR-pDescriptorWrites-06494", !isNull(pImageInfo));
  }

  for (const [index, { sampler, imageView, imageLayout }] of pImageInfo.entries()) {
    if (needsSamplers) must("descriptorType-00325", sampler !== null);
    if (!hasImage(descriptorType)) continue;
    if (imageView === null) {
      if (descriptorType === VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT) must("descriptorType-07683", imageView !== null);
      else must("descriptorType-02997", features.nullDescriptor, `${imageView} needs the feature nullDescriptor`);
      continue;
    }
    const { viewType, subresourceRange } = imageView.info;
    must(
      `${IMAGE}imageView-01976`,
      !has(subresourceRange.aspectMask, VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT),
      `${subresourceRange.aspectMask} must not have both depth and stencil`,
    );
    checkRole(descriptorType, imageView, imageLayout);
    if (imageOf(imageView).imageType === VK_IMAGE_TYPE_3D && viewType !== VK_IMAGE_VIEW_TYPE_3D)
      checkSlice(descriptorType, imageView);
    if (isSampled(descriptorType)) checkConversion(write, index, imageView);
  }
});
