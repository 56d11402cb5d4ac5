// The bound pipeline against the open pass.
import { features, hasOnly, must, oneOf } from "@vkstrata/rules";
import { MIXES_SAMPLES } from "../passes/terms";
import {
  attachmentsAllowBlending,
  drawSamples,
  drawWritesDepth,
  drawWritesStencil,
  passColorCount,
  passColorFormat,
  passDepthFormat,
  passDepthLayout,
  passInputs,
  passIsDynamic,
  passSamples,
  passStencilFormat,
  passStencilLayout,
  passSubpass,
  passViewMask,
  pipelineColorCount,
  pipelineColorFormat,
  pipelineDepthFormat,
  pipelineFormatsCount,
  pipelineInputs,
  pipelineStencilFormat,
  pipelineSubpass,
  pipelineSuitsPass,
  pipelineViewMask,
} from "./draw-facts";

function checkFormat(pipeline: VkPipeline, ofPipeline: number, ofPass: number, id: string, absentId: string): void {
  if (ofPipeline === ofPass) return;
  if (ofPass !== VK_FORMAT_UNDEFINED) must(id, false, `${ofPipeline} of ${pipeline} must equal ${ofPass}`);
  else
    must(absentId, false, `${ofPipeline} of ${pipeline} must be VK_FORMAT_UNDEFINED, as that attachment has no view`);
}

export function checkPass(pipeline: VkPipeline): void {
  if (!pipelineSuitsPass()) {
    must("renderPass-02684", false, `${pipeline} was not made for the open pass: `);
    return;
  }
  if (!passIsDynamic()) {
    must(
      "subpass-02685",
      pipelineSubpass() === passSubpass(),
      `${pipelineSubpass()} of ${pipeline} must equal ${passSubpass()}`,
    );
    if (pipelineSubpass() === passSubpass())
      must(
        "OpTypeImage-07468",
        hasOnly(pipelineInputs(), passInputs()),
        `${pipeline} reads an InputAttachmentIndex that the subpass lacks`,
      );
    return;
  }
  must(
    "viewMask-06178",
    pipelineViewMask() === passViewMask(),
    `${pipelineViewMask()} of ${pipeline} must equal ${passViewMask()}`,
  );
  if (!pipelineFormatsCount()) return;
  if (pipelineColorCount() !== passColorCount()) {
    must("colorAttachmentCount-06179", false, `${pipelineColorCount()} of ${pipeline} must equal ${passColorCount()}`);
  } else {
    for (let index = 0; index < passColorCount(); index++)
      checkFormat(
        pipeline,
        pipelineColorFormat(index),
        passColorFormat(index),
        "colorAttachmentCount-06180",
        "colorAttachmentCount-07616",
      );
  }
  checkFormat(pipeline, pipelineDepthFormat(), passDepthFormat(), "pDepthAttachment-06181", "pDepthAttachment-07617");
  checkFormat(
    pipeline,
    pipelineStencilFormat(),
    passStencilFormat(),
    "pStencilAttachment-06182",
    "pStencilAttachment-07618",
  );
}

const BOTH_READ_ONLY = VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL;

/** Dynamic rendering has an ID for each of `layouts`; the last ID is for the rest. */
function checkWritable(pipeline: VkPipeline, layout: number, layouts: number[], ids: string[]): void {
  if (!oneOf(layout, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL, ...layouts)) return;
  const message = `a draw with ${pipeline} writes to an aspect that ${layout} makes read-only`;
  if (!passIsDynamic() || layout === VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL) must(ids[3], false, message);
  else for (const [index, each] of layouts.entries()) must(ids[index], layout !== each, message);
}

/** For a draw that rasterizes. */
export function checkWrites(pipeline: VkPipeline): void {
  if (drawWritesDepth()) {
    checkWritable(
      pipeline,
      passDepthLayout(),
      [
        BOTH_READ_ONLY,
        VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
        VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL,
      ],
      ["imageView-06172", "imageView-06174", "imageView-06176", "None-06886"],
    );
  }
  if (drawWritesStencil()) {
    checkWritable(
      pipeline,
      passStencilLayout(),
      [
        BOTH_READ_ONLY,
        VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
        VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL,
      ],
      ["imageView-06173", "imageView-06175", "imageView-06177", "None-06887"],
    );
  }
  must("blendEnable-04727", attachmentsAllowBlending(), `a draw with ${pipeline} blends where it cannot: `);
  const [samples, ofPass] = [drawSamples(), passSamples()];
  if (samples === ofPass || samples === 0 || ofPass === 0) return;
  must(
    "rasterizationSamples-04740",
    MIXES_SAMPLES || features.multisampledRenderToSingleSampled,
    `${samples} of ${pipeline} must equal ${ofPass}`,
  );
}
