import { byName } from "../by-name";
import type { CompactVideoStd } from "../compact/types";
import type { ByName, ForeignType } from "../types";
import type { RegistryElement } from "../xml/registry-grammar";
import { warn } from "../xml/source";
import { buildApi } from "./api";
import { createContext } from "./context";
import { readMacros } from "./features";

/** Null, with a warning, if `video` is not the one that goes with the vk.xml that uses `vkForeignTypes`. */
export function buildVideoStd(video: RegistryElement, vkForeignTypes: ByName<ForeignType>): CompactVideoStd | null {
  const context = createContext([video]);
  const { structs, enums, constants, defines, foreignTypes } = buildApi(context).entities;
  const headers = context.origins.map((origin) => ({
    name: origin.name,
    headerFile: `vk_video/${origin.name}.h`,
    macros: readMacros(origin, context).macros,
  }));

  // video.xml does not name its release, so the two files are compared.
  const used = Object.values(vkForeignTypes).filter(({ header }) => header?.startsWith("vk_video/"));
  const missing = used.find(({ name }) => !(name in structs || name in enums));
  const unused = headers.find(
    ({ headerFile, macros }) => Object.keys(macros).length > 0 && !used.some(({ header }) => header === headerFile),
  );
  const mismatch = missing ? `it lacks ${missing.name}` : unused && `vk.xml does not use ${unused.name}`;
  if (!mismatch) return { headers: byName(headers), structs, enums, constants, defines, foreignTypes };
  warn(video, `ignored, as it is not of the same release as vk.xml: ${mismatch}`);
  return null;
}
