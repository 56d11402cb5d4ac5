import { emptyRecord } from "../by-name";
import type { LoadedModel } from "../inputs";
import { defineLazily } from "../lazy";
import type { ByName, Command, Struct, VideoStd, VulkanObject } from "../types";
import { expandMember, expandParam } from "./declarations";
import type { CompactCommand, CompactStruct, CompactVideoStd } from "./types";

export interface ExpandedModel {
  model: Omit<VulkanObject, "validUsage">;
  warnings: string[];
}

/** Makes the public model, whose structs and commands are spelled out when they are first read. */
export function expand({ model: compact, warnings }: LoadedModel): ExpandedModel {
  const model = { ...compact };
  defineLazily(model, "structs", () => mapLazily(compact.structs, expandStruct));
  defineLazily(model, "commands", () => mapLazily(compact.commands, expandCommand));
  defineLazily(model, "videoStd", () => expandVideoStd(compact.videoStd));
  return { model: model as unknown as VulkanObject, warnings };
}

export function expandVideoStd(videoStd: CompactVideoStd | null): VideoStd | null {
  return videoStd && { ...videoStd, structs: mapLazily(videoStd.structs, expandStruct) };
}

export function expandStruct(struct: CompactStruct): Struct {
  return { ...struct, members: struct.members.map(expandMember) };
}

export function expandCommand(command: CompactCommand): Command {
  return { ...command, params: command.params.map(expandParam) };
}

function mapLazily<From, To>(collection: ByName<From>, expand: (entity: From) => To): ByName<To> {
  const mapped = emptyRecord<To>();
  for (const name of Object.keys(collection)) defineLazily(mapped, name, () => expand(collection[name] as From));
  return mapped;
}
