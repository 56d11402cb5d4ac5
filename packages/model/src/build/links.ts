import { emptyRecord } from "../by-name";
import type { CompactCommand, CompactDeclaration } from "../compact/types";
import type { Entity } from "../types";
import type { Context } from "./context";
import type { DataTypes } from "./data-types";

/** Fills `extendedBy`, and leaves in `extends` only canonical names of structs that the release has. */
export function linkChains({ structs }: DataTypes, { catalog }: Context): void {
  for (const struct of Object.values(structs)) {
    const bases = struct.extends.map((name) => catalog.canonicalType(name));
    struct.extends = [...new Set(bases)].filter((name) => name in structs);
    for (const base of struct.extends) structs[base]?.extendedBy.push(struct.name);
  }
  for (const struct of Object.values(structs)) struct.extendedBy.sort();
}

/** Pairs each mask with its bits. Some releases forget to say that a once reserved mask has gained some. */
export function linkMasks({ flags, bitmasks }: DataTypes): void {
  for (const mask of Object.values(flags)) {
    const bitmask = bitmasks[mask.bitmaskName ?? mask.name.replace("Flags", "FlagBits")];
    if (!bitmask || (mask.bitmaskName === null && bitmask.flags.length === 0)) continue;
    mask.bitmaskName = bitmask.name;
    if (!(bitmask.flagName in flags)) bitmask.flagName = mask.name;
  }
}

/** Clears `returnedOnly` on the enums and masks that a program can pass in. */
export function markInputs(types: DataTypes, commands: readonly CompactCommand[], { catalog }: Context): void {
  const mark = (declaration: CompactDeclaration): void => {
    const name = catalog.canonicalType(declaration.type);
    const flags = types.flags[name];
    if (flags) flags.returnedOnly = false;
    const group = types.enums[name] ?? types.bitmasks[flags?.bitmaskName ?? name];
    if (group) group.returnedOnly = false;
  };
  for (const struct of Object.values(types.structs)) if (!struct.returnedOnly) struct.members.forEach(mark);
  for (const command of commands) command.params.forEach(mark);
}

export function collectAliases(types: DataTypes, others: readonly Entity[]): Record<string, string> {
  const aliases = emptyRecord<string>();
  const add = (entity: Entity): void => {
    for (const alias of entity.aliases) aliases[alias] = entity.name;
  };
  for (const collection of Object.values(types)) Object.values<Entity>(collection).forEach(add);
  for (const { fields } of Object.values(types.enums)) fields.forEach(add);
  for (const { flags } of Object.values(types.bitmasks)) flags.forEach(add);
  others.forEach(add);
  return aliases;
}
