import type { Command } from "./commands";
import type { ByName } from "./common";
import type {
  BaseType,
  Bitmask,
  Constant,
  Define,
  Enum,
  Flags,
  ForeignType,
  FuncPointer,
  Handle,
  Struct,
} from "./data-types";
import type { Extension, Version } from "./features";
import type { Format, Spirv, SyncFlag, SyncPipeline } from "./tables";
import type { ValidUsageTable } from "./valid-usage";
import type { VideoCodec, VideoStd } from "./video";

/**
 * One release of the Vulkan API, as plain data. Entities refer to each other by name. Collections are keyed by
 * canonical name; only `commands` has entries for aliases too. What belongs only to Vulkan SC or to a disabled
 * extension is left out, and a table that the release does not have is empty.
 */
export interface VulkanObject {
  /** "359" */
  headerVersion: string;
  /** "1.4.359" */
  headerVersionComplete: string;
  /** From VK_VERSION_1_0 up. */
  versions: ByName<Version>;
  extensions: ByName<Extension>;
  handles: ByName<Handle>;
  commands: ByName<Command>;
  structs: ByName<Struct>;
  enums: ByName<Enum>;
  bitmasks: ByName<Bitmask>;
  flags: ByName<Flags>;
  constants: ByName<Constant>;
  funcPointers: ByName<FuncPointer>;
  baseTypes: ByName<BaseType>;
  defines: ByName<Define>;
  foreignTypes: ByName<ForeignType>;
  /** The canonical name behind every alias of a type, command, constant or enum value. */
  aliases: ByName<string>;
  formats: ByName<Format>;
  syncStage: SyncFlag[];
  syncAccess: SyncFlag[];
  syncPipeline: SyncPipeline[];
  spirv: Spirv[];
  /** The guard macro of each platform. */
  platforms: ByName<string>;
  vendorTags: string[];
  videoCodecs: ByName<VideoCodec>;
  /** Null without a video.xml of this release. */
  videoStd: VideoStd | null;
  /** Whether this release records `Command.tasks`. */
  hasTasks: boolean;
  /** By VUID. Read from disk on first use, and not enumerable. Null without a validusage.json of this release. */
  readonly validUsage: ValidUsageTable | null;
}
