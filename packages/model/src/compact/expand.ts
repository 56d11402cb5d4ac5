import { emptyRecord } from "../by-name";
import { defineLazily } from "../lazy";
import type { ByName, Command, Struct, VulkanObject } from "../types";
import { expandMember, expandParam } from "./declarations";
import type { CompactCommand, CompactModel, CompactStruct } from "./types";

/** Makes the public model. It reads nothing of `compact` before the same is read of the result. */
export function expandModel(compact: CompactModel): Omit<VulkanObject, "validUsage"> {
  const model = {};
  for (const field of Object.keys(compact)) defineLazily(model, field, () => compact[field as keyof CompactModel]);
  defineLazily(model, "structs", () => mapLazily(compact.structs, expandStruct));
  defineLazily(model, "commands", () => mapLazily(compact.commands, expandCommand));
  defineLazily(model, "videoStd", () => {
    const { videoStd } = compact;
    return videoStd && { ...videoStd, structs: mapLazily(videoStd.structs, expandStruct) };
  });
  return model as VulkanObject;
}

function expandStruct(struct: CompactStruct): Struct {
  return { ...struct, members: struct.members.map(expandMember) };
}

function expandCommand(command: CompactCommand): Command {
  return { ...command, params: command.params.map(expandParam) };
}

function mapLazily<From, To>(collection: ByName<From>, expand: (entity: From) => To): ByName<To> {
  const mapped = emptyRecord<To>();
  for (const name of Object.keys(collection)) defineLazily(mapped, name, () => expand(collection[name] as From));
  return mapped;
}
