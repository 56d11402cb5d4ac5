import type { ByName } from "./common";
import type { Constant, Define, Enum, ForeignType, Struct } from "./data-types";

/** One of the vk_video headers. */
export interface VideoStdHeader {
  name: string;
  /** As `ForeignType.header` spells it: "vk_video/vulkan_video_codec_h264std.h". */
  headerFile: string;
  /** Its name and version macros, and their C text. */
  macros: ByName<string>;
}

/** The StdVideo types of video.xml. Their `extensions` and `availability` name headers. */
export interface VideoStd {
  headers: ByName<VideoStdHeader>;
  structs: ByName<Struct>;
  enums: ByName<Enum>;
  constants: ByName<Constant>;
  defines: ByName<Define>;
  /** The C types that they use. */
  foreignTypes: ByName<ForeignType>;
}

export interface VideoProfileMember {
  name: string;
  values: { name: string; value: string }[];
}

export interface VideoFormat {
  name: string | null;
  /** The format of the parent codec that this one adds to. */
  extend: string | null;
  /** An expression over VkImageUsageFlagBits. */
  usage: string | null;
  requiredCapabilities: { struct: string; member: string; value: string }[];
  /** The structs that report its properties. */
  properties: string[];
}

/** A video codec, or a category of them such as "Decode". */
export interface VideoCodec {
  name: string;
  /** The category whose profiles, capabilities and formats it also has. */
  extend: string | null;
  /** Its VkVideoCodecOperationFlagBitsKHR bit. Null for a category. */
  value: string | null;
  profiles: { struct: string; members: VideoProfileMember[] }[];
  /** The structs that report its capabilities. */
  capabilities: string[];
  formats: VideoFormat[];
}
