import { VK } from "../bindings/tables";
import type {
  VkAttachmentDescription,
  VkFramebuffer,
  VkFramebufferCreateInfo,
  VkImageView,
  VkRenderingAttachmentInfo,
  VkRenderingInfo,
  VkRenderPass,
  VkRenderPassBeginInfo,
  VkRenderPassCreateInfo,
} from "../generated/vulkan";
import { aspectsOf, DEFAULT_EXTENT, GpuResources, isColor, known } from "./resources";

export interface RenderPassOptions extends VkRenderPassCreateInfo {
  /** One colour attachment by default. Each is cleared, stored and used by the one subpass. */
  attachments?: readonly VkAttachmentDescription[];
}

export interface BeginRenderPassOptions extends VkRenderPassBeginInfo {
  renderPass?: VkRenderPass;
  framebuffer?: VkFramebuffer;
  contents?: number;
}

export interface BeginRenderingOptions extends VkRenderingInfo {
  /** They must be in the layout of an attachment. One new colour image by default. */
  views?: readonly VkImageView[];
}

type Attachment = VkAttachmentDescription & { format: number };

/** Makers of render passes and framebuffers. */
export class GpuPasses extends GpuResources {
  protected readonly passes = new Map<VkRenderPass, Attachment[]>();
  private readonly framebuffers = new Map<VkFramebuffer, typeof DEFAULT_EXTENT>();
  private sharedPass: VkRenderPass | undefined;

  /** The pass of `graphicsPipeline`, `framebuffer` and `beginRenderPass`, unless they are given another. */
  get defaultRenderPass(): VkRenderPass {
    return (this.sharedPass ??= this.renderPass());
  }

  renderPass({ attachments = [{}], ...info }: RenderPassOptions = {}): VkRenderPass {
    const pAttachments = attachments.map(({ format = VK.FORMAT_R8G8B8A8_UNORM, ...given }): Attachment => ({
      format,
      samples: VK.SAMPLE_COUNT_1_BIT,
      loadOp: VK.ATTACHMENT_LOAD_OP_CLEAR,
      stencilLoadOp: VK.ATTACHMENT_LOAD_OP_CLEAR,
      finalLayout: attachmentLayout(format),
      ...given,
    }));
    const references = (color: boolean): object[] =>
      pAttachments.flatMap(({ format }, attachment) =>
        isColor(format) === color ? [{ attachment, layout: attachmentLayout(format) }] : [],
      );
    const pSubpasses = [{ pColorAttachments: references(true), pDepthStencilAttachment: references(false)[0] }];
    const renderPass = this.strict.vkCreateRenderPass({ pCreateInfo: { pAttachments, pSubpasses, ...info } });
    this.passes.set(renderPass, Array.isArray(info.pAttachments) ? (info.pAttachments as Attachment[]) : pAttachments);
    return renderPass;
  }

  /** Without `views`, it gets a new image for each attachment. */
  framebuffer({ views, ...info }: VkFramebufferCreateInfo & { views?: readonly VkImageView[] } = {}): VkFramebuffer {
    const renderPass = info.renderPass ?? this.defaultRenderPass;
    const size = this.views.get(views?.[0] ?? 0n) ?? DEFAULT_EXTENT;
    const { width = size.width, height = size.height, layers = 1 } = info;
    const newView = ({ format, samples }: Attachment): VkImageView =>
      this.view(this.image({ format, samples, extent: { width, height }, arrayLayers: layers }));
    const pAttachments = views ?? known(this.passes, renderPass, "render pass").map(newView);
    const framebuffer = this.strict.vkCreateFramebuffer({
      pCreateInfo: { pAttachments, ...info, renderPass, width, height, layers },
    });
    this.framebuffers.set(framebuffer, { width, height });
    return framebuffer;
  }

  /** Over the whole framebuffer, clearing colours to zero and depth to one. */
  beginRenderPass({ contents, ...info }: BeginRenderPassOptions = {}, commandBuffer = this.commandBuffer): void {
    const { renderPass = this.defaultRenderPass, framebuffer = this.framebuffer({ renderPass }) } = info;
    const renderArea = { extent: this.framebuffers.get(framebuffer) ?? DEFAULT_EXTENT };
    const pClearValues = this.passes.get(renderPass)?.map(({ format }) => clearValue(format));
    this.vk.vkCmdBeginRenderPass({
      commandBuffer,
      contents,
      pRenderPassBegin: { renderArea, pClearValues, ...info, renderPass, framebuffer },
    });
  }

  /** The same with dynamic rendering, which needs the feature dynamicRendering. */
  beginRendering(options: BeginRenderingOptions = {}, commandBuffer = this.commandBuffer): void {
    const { views = [this.colorTarget(commandBuffer)], ...info } = options;
    const withAspect = (aspect: number): VkRenderingAttachmentInfo[] =>
      views.flatMap((imageView) => {
        const { format } = known(this.views, imageView, "image view");
        const attachment = {
          imageView,
          imageLayout: attachmentLayout(format),
          loadOp: VK.ATTACHMENT_LOAD_OP_CLEAR,
          clearValue: clearValue(format),
        };
        return aspectsOf(format) & aspect ? [attachment] : [];
      });
    const { width, height } = this.views.get(views[0] ?? 0n) ?? DEFAULT_EXTENT;
    const pRenderingInfo = {
      renderArea: { extent: { width, height } },
      layerCount: 1,
      pColorAttachments: withAspect(VK.IMAGE_ASPECT_COLOR_BIT),
      pDepthAttachment: withAspect(VK.IMAGE_ASPECT_DEPTH_BIT)[0],
      pStencilAttachment: withAspect(VK.IMAGE_ASPECT_STENCIL_BIT)[0],
      ...info,
    };
    const command = this.vk.procAddress("vkCmdBeginRendering") ? "vkCmdBeginRendering" : "vkCmdBeginRenderingKHR";
    this.vk[command]({ commandBuffer, pRenderingInfo });
  }

  private colorTarget(commandBuffer: bigint): VkImageView {
    const image = this.image();
    this.transition(image, VK.IMAGE_LAYOUT_UNDEFINED, VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, commandBuffer);
    return this.view(image);
  }
}

function attachmentLayout(format: number): number {
  return isColor(format) ? VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL : VK.IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
}

function clearValue(format: number): object {
  return isColor(format) ? {} : { depthStencil: { depth: 1 } };
}
