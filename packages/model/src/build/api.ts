import { byName } from "../by-name";
import type { CompactCommand } from "../compact/types";
import type { Constant, Provider } from "../types";
import { buildCommands } from "./commands";
import { linkContents } from "./contents";
import type { Context } from "./context";
import { buildDataTypes, type DataTypes } from "./data-types";
import { buildConstants } from "./enums";
import { collectAliases, linkChains, linkMasks, markInputs } from "./links";
import type { Origin } from "./origins";

export interface Api {
  entities: DataTypes & {
    commands: Record<string, CompactCommand>;
    constants: Record<string, Constant>;
    aliases: Record<string, string>;
  };
  contents: Map<Origin, Provider>;
}

/** What vk.xml and video.xml have in common: declarations, linked to each other and to what provides them. */
export function buildApi(context: Context): Api {
  const types = buildDataTypes(context);
  const commands = buildCommands(context.catalog, context.provisions);
  const constants = buildConstants(context);
  linkChains(types, context);
  linkMasks(types);
  markInputs(types, commands, context);
  const aliases = collectAliases(types, [...commands, ...constants]);
  const entities = { commands: byName(commands), ...types, constants: byName(constants), aliases };
  return { entities, contents: linkContents(entities, context) };
}
