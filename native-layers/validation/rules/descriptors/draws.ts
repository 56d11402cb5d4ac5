// The descriptors and push constants of draws and dispatches.
import { chained, formatFacts, has, must, on, oneOf, properties, target } from "@vkstrata/rules";
import { DIRECT_DRAWS, DISPATCHES, INDIRECT_DRAWS } from "../draws/commands";
import { imageOf } from "../passes/views";
import { bufferView, chooseSuspect, componentsWritten, describedLayout, descriptorSet } from "./draw-facts";
import { descriptorType, dispatchRaisesSuspicion, drawRaisesSuspicion, hasAllConstants } from "./draw-facts";
import { hasAllSets, imageView, isAlive, isAttachment, isProtectedResource, isProtectedWork } from "./draw-facts";
import { isWrittenAttachment, missingSet, missingSetWasBound, missingSetWasDisturbed, sampler } from "./draw-facts";
import { shaderAddsBias, shaderAddsOffset, shaderComparesDepth, shaderFetchesOrGathers } from "./draw-facts";
import { shaderIsMultisampled, shaderNamesFormat, shaderProjectsOrPicksLod, shaderReads } from "./draw-facts";
import { shaderStage, shaderUsesAtomics, shaderViewType, shaderTakesSint, shaderTakesUint } from "./draw-facts";
import { shaderWrites, showsSubpassInput, shaderTakesFloat, suspectBinding, suspectCount } from "./draw-facts";
import { fitsAnAlias, suspectElement, suspectSet, viewFeatures, wasWritten } from "./draw-facts";

const IS_DISPATCH = DISPATCHES.some((name) => name === target);
const MAY_BE_PROTECTED =
  DIRECT_DRAWS.some((name) => name === target) || (IS_DISPATCH && target !== "vkCmdDispatchIndirect");

function checkBound(): void {
  const set = `the pipeline uses ${missingSet()}, but`;
  if (missingSetWasDisturbed()) must("None-02697", false, `${set} a bind with an incompatible layout has disturbed it`);
  else if (missingSetWasBound())
    must("None-02697", false, `${set} it was bound with a layout that is not compatible with the pipeline's`);
  else must("None-02697", hasAllSets(), `${set} no descriptor set is bound there`);
  must(
    "maintenance4-06425",
    hasAllConstants(),
    "the pipeline reads push constants that were not set with a compatible layout",
  );
}

function checkSampler(at: string, used: VkSampler, view: VkImageView): void {
  const { magFilter, minFilter, mipmapMode, compareEnable, unnormalizedCoordinates } = used.info;
  const reduction = chained(used.info, "VkSamplerReductionModeCreateInfo");
  if (
    reduction !== null &&
    oneOf(reduction.reductionMode, VK_SAMPLER_REDUCTION_MODE_MIN, VK_SAMPLER_REDUCTION_MODE_MAX)
  ) {
    if (oneOf(VK_FILTER_LINEAR, magFilter, minFilter) || mipmapMode === VK_SAMPLER_MIPMAP_MODE_LINEAR)
      must(
        "STRATA-descriptors-filter-minmax",
        has(viewFeatures(), VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_MINMAX_BIT),
        `${at} is filtered by ${used} with ${reduction.reductionMode}, which ${view.info.format} does not support`,
      );
  } else if (!compareEnable && !has(viewFeatures(), VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_LINEAR_BIT)) {
    const unfiltered = `${at} is filtered linearly by ${used}, which ${view.info.format} does not support`;
    must("magFilter-04553", magFilter !== VK_FILTER_LINEAR && minFilter !== VK_FILTER_LINEAR, unfiltered);
    must("mipmapMode-04770", mipmapMode !== VK_SAMPLER_MIPMAP_MODE_LINEAR, unfiltered);
  }
  if (!unnormalizedCoordinates) return;
  const { viewType } = view.info;
  const sampled = `${at} is sampled with the unnormalized ${used}`;
  must("None-02702", oneOf(viewType, VK_IMAGE_VIEW_TYPE_1D, VK_IMAGE_VIEW_TYPE_2D), `${sampled}, but is a ${viewType}`);
  must(
    "None-02703",
    !shaderProjectsOrPicksLod() && !shaderComparesDepth(),
    `${sampled} by an ImplicitLod, Dref or Proj instruction`,
  );
  must("None-02704", !shaderAddsBias() && !shaderAddsOffset(), `${sampled} and a bias or an offset`);
}

function checkStorage(at: string, format: number, ids: readonly [string, string, string]): void {
  const [componentsId, writeId, readId] = ids;
  if (shaderWrites() && componentsWritten() !== 0) {
    must(
      componentsId,
      componentsWritten() >= formatFacts(format).componentCount,
      `${at} gets ${componentsWritten()}, fewer than ${format} has`,
    );
  }
  if (shaderNamesFormat()) return;
  const unnamed = `without a format in the shader, which ${format} does not support`;
  if (shaderWrites())
    must(
      writeId,
      has(viewFeatures(), VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT),
      `${at} is written ${unnamed}`,
    );
  if (shaderReads())
    must(readId, has(viewFeatures(), VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT), `${at} is read ${unnamed}`);
}

function checkShape(at: string, view: VkImageView): void {
  const { viewType, format, subresourceRange } = view.info;
  must("viewType-07752", viewType === shaderViewType(), `${at} is a ${viewType}, not a ${shaderViewType()}`);
  const { samples } = imageOf(view);
  must("None-02699", samples > 1 === shaderIsMultisampled(), `${at} has ${samples}, unlike the shader's image type`);
  if (format !== VK_FORMAT_UNDEFINED) {
    const { isColor, isSint, isUint } = formatFacts(format);
    const givesUint = isColor ? isUint : subresourceRange.aspectMask === VK_IMAGE_ASPECT_STENCIL_BIT;
    must(
      "format-07753",
      givesUint ? shaderTakesUint() : isColor && isSint ? shaderTakesSint() : shaderTakesFloat(),
      `${at} has ${format}, whose numeric type is not the one that the shader uses it with`,
    );
  }
}

function checkImage(at: string, view: VkImageView): void {
  const { format } = view.info;
  if (!fitsAnAlias()) checkShape(at, view);
  if (shaderComparesDepth()) {
    const compares = has(viewFeatures(), VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT);
    must("None-06479", compares, `${at} is sampled with a depth comparison, which ${format} does not support`);
  }
  if (chained(view.info, "VkSamplerYcbcrConversionInfo") !== null) {
    must("None-06550", !shaderFetchesOrGathers(), `${at} has a Y'CbCr conversion, so it can only be sampled`);
    must("ConstOffset-06551", !shaderAddsOffset(), `${at} has a Y'CbCr conversion, so it takes no offset`);
  }
  if (descriptorType() !== VK_DESCRIPTOR_TYPE_STORAGE_IMAGE) return;
  checkStorage(at, format, ["None-04115", "OpTypeImage-07027", "OpTypeImage-07028"]);
  if (!shaderUsesAtomics()) return;
  const hasAtomics = has(viewFeatures(), VK_FORMAT_FEATURE_2_STORAGE_IMAGE_ATOMIC_BIT);
  must("None-02691", hasAtomics, `${at} is used atomically, which ${format} does not support`);
}

function checkTexels(at: string, format: number): void {
  checkStorage(at, format, ["OpImageWrite-04469", "OpTypeImage-07029", "OpTypeImage-07030"]);
  if (!shaderUsesAtomics()) return;
  const hasAtomics = has(viewFeatures(), VK_FORMAT_FEATURE_2_STORAGE_TEXEL_BUFFER_ATOMIC_BIT);
  must("STRATA-descriptors-texel-atomics", hasAtomics, `${at} is used atomically, which ${format} does not support`);
}

function checkAttachment(at: string): void {
  if (descriptorType() === VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT) {
    must("None-07469", showsSubpassInput(), `${at} differs in image or format from the subpass's input attachment`);
  } else if (shaderWrites()) {
    must("None-06537", !isAttachment(), `${at} is written by a shader while it is an attachment`);
  } else if (describedLayout() !== VK_IMAGE_LAYOUT_ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT) {
    must("None-06538", !isWrittenAttachment(), `${at} is read by a shader while it is written as an attachment`);
  }
}

function checkProtection(at: string): void {
  if (!isProtectedWork()) {
    if (isProtectedResource())
      must("commandBuffer-02707", properties.protectedNoFault, `${at} is protected, unlike the command buffer`);
  } else if (MAY_BE_PROTECTED && shaderWrites() && !properties.protectedNoFault) {
    must(
      "commandBuffer-02712",
      isProtectedResource(),
      `${at} is not protected, and a protected command buffer writes it`,
    );
    if (IS_DISPATCH) return;
    must(
      "commandBuffer-02713",
      shaderStage() === VK_SHADER_STAGE_FRAGMENT_BIT,
      `${at} is written by ${shaderStage()} in a protected command buffer`,
    );
  }
}

function checkSuspect(): void {
  /* eslint-disable prefer-const -- A message shows a `let` under its own name. */
  let set = suspectSet(),
    binding = suspectBinding(),
    element = suspectElement();
  /* eslint-enable prefer-const */
  const at = `the descriptor at ${set}, ${binding}, ${element} of ${descriptorSet()}`;
  if (!wasWritten() || !isAlive()) {
    if (!IS_DISPATCH && descriptorType() === VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT)
      return must("None-07748", false, `${at} is an input attachment that is unwritten or destroyed`);
    if (!wasWritten()) return must("None-02699", false, `${at} has not been written`);
    return must("None-02699", false, `${at} refers to something that has been destroyed`);
  }

  const [view, texels, used] = [imageView(), bufferView(), sampler()];
  if (view !== null && used !== null) return checkSampler(at, used, view);
  if (view !== null) checkImage(at, view);
  if (view !== null && !IS_DISPATCH) checkAttachment(at);
  if (texels !== null && descriptorType() === VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER)
    checkTexels(at, texels.info.format);
  checkProtection(at);
}

on([...DISPATCHES, ...DIRECT_DRAWS, ...INDIRECT_DRAWS], () => {
  if (IS_DISPATCH ? !dispatchRaisesSuspicion() : !drawRaisesSuspicion()) return;
  checkBound();
  for (let index = 0; index < suspectCount(); index++) {
    chooseSuspect(index);
    checkSuspect();
  }
});
