// Records a transfer in both of its forms, from a description of what differs from a small valid one.
import { VK } from "@vkstrata/testkit";
import { area } from "../area";

export const { IMAGE_ASPECT_COLOR_BIT: COLOR, IMAGE_ASPECT_DEPTH_BIT: DEPTH, IMAGE_ASPECT_STENCIL_BIT: STENCIL } = VK;
export const {
  IMAGE_ASPECT_PLANE_0_BIT: PLANE_0,
  IMAGE_ASPECT_PLANE_1_BIT: PLANE_1,
  IMAGE_ASPECT_PLANE_2_BIT: PLANE_2,
} = VK;
export const { IMAGE_USAGE_TRANSFER_SRC_BIT: READABLE, IMAGE_USAGE_TRANSFER_DST_BIT: WRITABLE } = VK;
export const WRONG_LAYOUT = VK.IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;

// Images. Each is 16 texels wide and high unless it says otherwise.
export const ofFormat = (name) => ({ format: VK[`FORMAT_${name}`] });
export const LINE = { imageType: VK.IMAGE_TYPE_1D };
export const VOLUME = { imageType: VK.IMAGE_TYPE_3D, extent: { depth: 4 } };
export const LAYERED = { arrayLayers: 4 };
export const MIPPED = { mipLevels: 5 };
export const MULTISAMPLED = { samples: VK.SAMPLE_COUNT_4_BIT };
export const SAMPLED_ONLY = { usage: VK.IMAGE_USAGE_SAMPLED_BIT };
export const BC1 = ofFormat("BC1_RGB_UNORM_BLOCK");
export const D32 = ofFormat("D32_SFLOAT");
export const D32_S8 = ofFormat("D32_SFLOAT_S8_UINT");
export const TWO_PLANES = ofFormat("G8_B8R8_2PLANE_420_UNORM");
export const THREE_PLANES = ofFormat("G8_B8_R8_3PLANE_420_UNORM");
export const withStencilUsage = (usage, stencilUsage) => ({
  ...D32_S8,
  usage,
  pNext: [{ $type: "VkImageStencilUsageCreateInfo", stencilUsage }],
});

// Devices that offer what lavapipe does not.
export const YCBCR = { driver: "test", features: ["samplerYcbcrConversion"] };
export const withFormatFeatures = (...names) => ({
  driver: {
    test: {
      devices: [
        {
          formats: {
            VK_FORMAT_R8G8B8A8_UNORM: { optimalTilingFeatures: names.map((name) => `VK_FORMAT_FEATURE_${name}_BIT`) },
          },
        },
      ],
    },
  },
});
export const onTransferQueue = (size) => {
  const minImageTransferGranularity = { width: size, height: size, depth: size };
  const queueFamilies = [{ queueFlags: ["VK_QUEUE_TRANSFER_BIT"], queueCount: 1, minImageTransferGranularity }];
  return { driver: { test: { devices: [{ queueFamilies }] } } };
};

export const makeImage = (gpu, info = {}) => gpu.image({ usage: READABLE | WRITABLE, ...info });
const makeBuffer = (gpu, info = {}) => gpu.buffer(info);
const layers = (given) => ({ aspectMask: COLOR, layerCount: 1, ...given });
const size = (given) => ({ width: 4, height: 1, depth: 1, ...given });
const corners = ([from, to] = []) => [{ ...from }, { x: 4, y: 1, z: 1, ...to }];

/** In a region, `both` goes to each subresource. */
const subresources = ({ both, srcSubresource, dstSubresource, ...rest }) => ({
  ...rest,
  srcSubresource: layers({ ...both, ...srcSubresource }),
  dstSubresource: layers({ ...both, ...dstSubresource }),
});
const imageRegion = (region) => ({ ...subresources(region), extent: size(region.extent) });
const blitRegion = (region) => ({
  ...subresources(region),
  srcOffsets: corners(region.srcOffsets),
  dstOffsets: corners(region.dstOffsets),
});
const bufferImageRegion = (region) => ({
  ...region,
  imageSubresource: layers(region.imageSubresource),
  imageExtent: size(region.imageExtent),
});

const TRANSFERS = {
  CopyBuffer: { from: "Buffer", to: "Buffer", complete: (region) => ({ size: 16, ...region }) },
  CopyImage: { from: "Image", to: "Image", complete: imageRegion },
  CopyBufferToImage: { from: "Buffer", to: "Image", complete: bufferImageRegion },
  CopyImageToBuffer: { from: "Image", to: "Buffer", complete: bufferImageRegion },
  BlitImage: { from: "Image", to: "Image", complete: blitRegion },
  ResolveImage: { from: "Image", to: "Image", complete: imageRegion },
};

/**
 * `src` and `dst` are create infos, or `dst` is "same". `params` go to the command, and the rest to its one region,
 * unless there are `regions`.
 */
export function transfer(name, { src, dst, params, regions, ...region }) {
  const { from, to, complete } = TRANSFERS[name];
  return (gpu) => {
    const make = (kind, info) => (kind === "Image" ? makeImage : makeBuffer)(gpu, info);
    const source = make(from, src);
    const { commandBuffer = gpu.commandBuffer, ...rest } = params ?? {};
    const info = {
      [`src${from}`]: source,
      [`dst${to}`]: dst === "same" ? source : make(to, dst),
      ...(from === "Image" && { srcImageLayout: VK.IMAGE_LAYOUT_GENERAL }),
      ...(to === "Image" && { dstImageLayout: VK.IMAGE_LAYOUT_GENERAL }),
      pRegions: (regions ?? [region]).map(complete),
      ...rest,
    };
    gpu.vk[`vkCmd${name}`]({ commandBuffer, ...info });
    gpu.vk[`vkCmd${name}2`]({ commandBuffer, [`p${name}Info`]: info });
  };
}

/**
 * The cases of these rule files. `of(name)` declares those of one command, in which the end of an ID stands for that of
 * each form, and "VkStruct-…" also for that of VkStruct2. A whole VUID stands for itself.
 */
export function transferArea(...files) {
  const { breaks, allows } = area(files.map((file) => `copies/${file}`));
  return (name, defaults = {}) => {
    const inBothForms = (id) => {
      if (id.startsWith("VUID-")) return id;
      return /^[vV]k/.test(id) ? [id, id.replace("-", "2-")] : [`vkCmd${name}-${id}`, `Vk${name}Info2-${id}`];
    };
    const body = (change) => transfer(name, { ...defaults, ...change });
    return {
      breaks: (ids, change, options = {}) => breaks([ids].flat().flatMap(inBothForms), options, body(change)),
      allows: (what, change, options = {}) => allows(`${name}: ${what}`, options, body(change)),
    };
  };
}

const range = (aspectMask, given) => ({ aspectMask, levelCount: 1, layerCount: 1, ...given });

export const clearColor =
  ({ image, params, ...given }) =>
  (gpu) =>
    gpu.vk.vkCmdClearColorImage({
      image: makeImage(gpu, image),
      imageLayout: VK.IMAGE_LAYOUT_GENERAL,
      pColor: {},
      pRanges: [range(COLOR, given)],
      ...params,
    });

export const clearDepth =
  ({ image, params, ...given }) =>
  (gpu) =>
    gpu.vk.vkCmdClearDepthStencilImage({
      image: makeImage(gpu, { ...D32, ...image }),
      imageLayout: VK.IMAGE_LAYOUT_GENERAL,
      pRanges: [range(DEPTH, given)],
      ...params,
    });
