import type { Format } from "@vkstrata/model";
import type { FormatConfig } from "../config";

const bits = (names: string): string[] => names.split(" ").map((name) => `VK_FORMAT_FEATURE_2_${name}_BIT`);

const SAMPLED = bits("SAMPLED_IMAGE TRANSFER_SRC TRANSFER_DST");
const FILTERED = bits("SAMPLED_IMAGE_FILTER_LINEAR");
const BLITTED = bits("BLIT_SRC BLIT_DST");
const DEPTH = bits("DEPTH_STENCIL_ATTACHMENT SAMPLED_IMAGE_DEPTH_COMPARISON");
const COLOR = bits("COLOR_ATTACHMENT STORAGE_IMAGE STORAGE_READ_WITHOUT_FORMAT STORAGE_WRITE_WITHOUT_FORMAT");
const CHROMA = bits("MIDPOINT_CHROMA_SAMPLES COSITED_CHROMA_SAMPLES");
const BUFFER = bits("VERTEX_BUFFER UNIFORM_TEXEL_BUFFER STORAGE_TEXEL_BUFFER");

/** All that makes sense for the kind of format. */
export function defaultFormatFeatures({ components, compressed, chroma, planes, blockSize }: Format): FormatConfig {
  if (compressed) return { optimalTilingFeatures: [...SAMPLED, ...FILTERED, ...bits("BLIT_SRC")] };
  if (chroma || planes.length > 0) {
    return { optimalTilingFeatures: [...SAMPLED, ...FILTERED, ...CHROMA, ...(planes.length ? bits("DISJOINT") : [])] };
  }
  if (components.some(({ type }) => type === "D" || type === "S")) {
    return { optimalTilingFeatures: [...SAMPLED, ...FILTERED, ...BLITTED, ...DEPTH] };
  }
  const integer = components.some(({ numericFormat }) => numericFormat.endsWith("INT"));
  const atomic = integer && components.length === 1 && blockSize >= 4;
  const image = [...SAMPLED, ...BLITTED, ...COLOR];
  if (!integer) image.push(...FILTERED, ...bits("COLOR_ATTACHMENT_BLEND"));
  if (atomic) image.push(...bits("STORAGE_IMAGE_ATOMIC"));
  const bufferFeatures = atomic ? [...BUFFER, ...bits("STORAGE_TEXEL_BUFFER_ATOMIC")] : BUFFER;
  return { linearTilingFeatures: image, optimalTilingFeatures: image, bufferFeatures };
}
