import { bindings, VK } from "../bindings/tables";
import type {
  VkBuffer,
  VkBufferCreateInfo,
  VkDeviceMemory,
  VkImage,
  VkImageCreateInfo,
  VkImageSubresourceRange,
  VkImageView,
  VkImageViewCreateInfo,
  VkMemoryAllocateInfo,
  VkMemoryRequirementsOutput,
} from "../generated/vulkan";
import { GpuBase } from "./base";

export const DEFAULT_EXTENT = { width: 16, height: 16 };

interface Backing {
  /** The properties that its memory must have. False leaves it unbound. */
  memory?: number | false;
}

export type BufferOptions = VkBufferCreateInfo & Backing & { data?: ArrayBufferView };

export interface ImageOptions extends VkImageCreateInfo, Backing {
  /** Records a transition to this layout. */
  layout?: number;
}

interface ImageFacts {
  format: number;
  imageType: number;
  width: number;
  height: number;
  arrayLayers: number;
}

export function aspectsOf(format: number): number {
  return bindings().formatAspects[format] ?? VK.IMAGE_ASPECT_COLOR_BIT;
}

export function isColor(format: number): boolean {
  return aspectsOf(format) === VK.IMAGE_ASPECT_COLOR_BIT;
}

/** Makers of memory, buffers, images and views. Each takes the members of its create info, over small defaults. */
export class GpuResources extends GpuBase {
  private readonly memories = new Map<bigint, VkDeviceMemory>();
  private readonly bufferSizes = new Map<VkBuffer, number>();
  protected readonly images = new Map<VkImage, ImageFacts>();
  protected readonly views = new Map<VkImageView, ImageFacts>();

  /** From the first type that suits. */
  memory(
    { size, memoryTypeBits }: Omit<VkMemoryRequirementsOutput, "alignment">,
    properties = 0,
    info: VkMemoryAllocateInfo = {},
  ): VkDeviceMemory {
    const memoryTypeIndex = this.strict
      .vkGetPhysicalDeviceMemoryProperties()
      .memoryTypes.findIndex(
        ({ propertyFlags }, index) => (memoryTypeBits >>> index) & 1 && (propertyFlags & properties) === properties,
      );
    if (memoryTypeIndex < 0)
      throw new Error(`No memory type that suits has the properties 0x${properties.toString(16)}.`);
    return this.strict.vkAllocateMemory({ pAllocateInfo: { allocationSize: size, memoryTypeIndex, ...info } });
  }

  memoryOf(resource: VkBuffer | VkImage): VkDeviceMemory {
    return known(this.memories, resource, "bound buffer or image");
  }

  /** 1,024 bytes of host-visible memory, for transfers, vertices, indices, indirect calls, uniforms and storage. */
  buffer({ memory: properties, data, ...info }: BufferOptions = {}): VkBuffer {
    const { strict } = this;
    const { size = data?.byteLength ?? 1024, usage = commonBufferUsage() } = info;
    const buffer = strict.vkCreateBuffer({ pCreateInfo: { ...info, size, usage } });
    this.bufferSizes.set(buffer, Number(size));
    if (properties === false) return buffer;
    const hasAddress = usage & VK.BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;
    const memory = this.memory(
      strict.vkGetBufferMemoryRequirements({ buffer }),
      properties ?? VK.MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK.MEMORY_PROPERTY_HOST_COHERENT_BIT,
      {
        pNext: hasAddress ? [{ $type: "VkMemoryAllocateFlagsInfo", flags: VK.MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT }] : [],
      },
    );
    strict.vkBindBufferMemory({ buffer, memory });
    this.memories.set(buffer, memory);
    if (data) this.write(buffer, data);
    return buffer;
  }

  write(buffer: VkBuffer, data: ArrayBufferView, offset = 0): void {
    const size = known(this.bufferSizes, buffer, "buffer");
    if (offset + data.byteLength > size)
      throw new RangeError(`${data.byteLength} bytes at ${offset} do not fit a buffer of ${size}.`);
    this.mapped(buffer, (address) => this.app.native.write(address + BigInt(offset), data));
  }

  read(buffer: VkBuffer): Buffer {
    return this.mapped(buffer, (address) => this.app.native.read(address, known(this.bufferSizes, buffer, "buffer")));
  }

  /** 16 by 16 of R8G8B8A8_UNORM, for transfers, sampling and use as an attachment. */
  image({ memory: properties, layout, ...given }: ImageOptions = {}): VkImage {
    const { strict } = this;
    const { format = VK.FORMAT_R8G8B8A8_UNORM, imageType = VK.IMAGE_TYPE_2D, arrayLayers = 1 } = given;
    const extent = {
      ...DEFAULT_EXTENT,
      ...(imageType === VK.IMAGE_TYPE_1D && { height: 1 }),
      depth: 1,
      ...given.extent,
    };
    const attachment = isColor(format)
      ? VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT
      : VK.IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    const usage =
      attachment | VK.IMAGE_USAGE_TRANSFER_SRC_BIT | VK.IMAGE_USAGE_TRANSFER_DST_BIT | VK.IMAGE_USAGE_SAMPLED_BIT;
    const pCreateInfo = {
      mipLevels: 1,
      samples: VK.SAMPLE_COUNT_1_BIT,
      usage,
      ...given,
      format,
      imageType,
      extent,
      arrayLayers,
    };
    const image = strict.vkCreateImage({ pCreateInfo });
    this.images.set(image, { format, imageType, arrayLayers, ...extent });
    if (properties === false) return image;
    const memory = this.memory(strict.vkGetImageMemoryRequirements({ image }), properties);
    strict.vkBindImageMemory({ image, memory });
    this.memories.set(image, memory);
    if (layout !== undefined) this.transition(image, VK.IMAGE_LAYOUT_UNDEFINED, layout);
    return image;
  }

  /** Of the whole image. */
  view(image: VkImage = this.image(), info: VkImageViewCreateInfo = {}): VkImageView {
    const facts = known(this.images, image, "image");
    const arrayType = facts.imageType === VK.IMAGE_TYPE_1D ? VK.IMAGE_VIEW_TYPE_1D_ARRAY : VK.IMAGE_VIEW_TYPE_2D_ARRAY;
    // The plain view types have the numbers of the image types.
    const { format = facts.format, viewType = facts.arrayLayers > 1 ? arrayType : facts.imageType } = info;
    const subresourceRange = { ...this.wholeRange(image), ...info.subresourceRange };
    const view = this.strict.vkCreateImageView({ pCreateInfo: { image, ...info, format, viewType, subresourceRange } });
    const shrink = (size: number): number => Math.max(1, size >> (subresourceRange.baseMipLevel ?? 0));
    this.views.set(view, { ...facts, format, width: shrink(facts.width), height: shrink(facts.height) });
    return view;
  }

  wholeRange(image: VkImage): VkImageSubresourceRange {
    const aspectMask = aspectsOf(known(this.images, image, "image").format);
    return { aspectMask, levelCount: VK.REMAINING_MIP_LEVELS, layerCount: VK.REMAINING_ARRAY_LAYERS };
  }

  /** Records a full barrier that changes the layout of the whole image. */
  transition(image: VkImage, oldLayout: number, newLayout: number, commandBuffer = this.commandBuffer): void {
    const access = {
      srcAccessMask: VK.ACCESS_MEMORY_WRITE_BIT,
      dstAccessMask: VK.ACCESS_MEMORY_READ_BIT | VK.ACCESS_MEMORY_WRITE_BIT,
    };
    const families = { srcQueueFamilyIndex: VK.QUEUE_FAMILY_IGNORED, dstQueueFamilyIndex: VK.QUEUE_FAMILY_IGNORED };
    this.vk.vkCmdPipelineBarrier({
      commandBuffer,
      srcStageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT,
      dstStageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT,
      pImageMemoryBarriers: [
        { ...access, ...families, image, oldLayout, newLayout, subresourceRange: this.wholeRange(image) },
      ],
    });
  }

  private mapped<Result>(buffer: VkBuffer, use: (address: bigint) => Result): Result {
    const memory = this.memoryOf(buffer);
    const result = use(this.strict.vkMapMemory({ memory, size: VK.WHOLE_SIZE }));
    this.strict.vkUnmapMemory({ memory });
    return result;
  }
}

export function known<Key extends bigint, Value>(map: ReadonlyMap<Key, Value>, handle: Key, what: string): Value {
  const value = map.get(handle);
  if (value === undefined) throw new Error(`0x${handle.toString(16)} is no ${what} from this Gpu's makers.`);
  return value;
}

function commonBufferUsage(): number {
  return (
    VK.BUFFER_USAGE_TRANSFER_SRC_BIT |
    VK.BUFFER_USAGE_TRANSFER_DST_BIT |
    VK.BUFFER_USAGE_VERTEX_BUFFER_BIT |
    VK.BUFFER_USAGE_INDEX_BUFFER_BIT |
    VK.BUFFER_USAGE_INDIRECT_BUFFER_BIT |
    VK.BUFFER_USAGE_UNIFORM_BUFFER_BIT |
    VK.BUFFER_USAGE_STORAGE_BUFFER_BIT
  );
}
