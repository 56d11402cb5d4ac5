import type { ByName, Command, Struct, VideoStd, VulkanObject } from "../types";
import type { DeclarationElement } from "../xml/registry-grammar";

// What the builder makes and the cache keeps. Members and parameters are checked, but stay as the registry wrote
// them until their struct or command is used: spelled out, they are two thirds of the model.

export interface CompactDeclaration {
  /** Its C text, which matches C_DECLARATION. */
  c: string;
  type: string;
  attributes: DeclarationElement["attributes"];
  comment: string | undefined;
  /** The `alias` attribute of its <name>. */
  nameAlias: string | undefined;
}

export type CompactStruct = Omit<Struct, "members"> & { members: CompactDeclaration[] };
export type CompactCommand = Omit<Command, "params"> & { params: CompactDeclaration[] };
export type CompactVideoStd = Omit<VideoStd, "structs"> & { structs: ByName<CompactStruct> };

export type CompactModel = Omit<VulkanObject, "structs" | "commands" | "videoStd" | "validUsage"> & {
  structs: ByName<CompactStruct>;
  commands: ByName<CompactCommand>;
  videoStd: CompactVideoStd | null;
};
