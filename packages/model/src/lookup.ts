import type { ByName, VulkanObject } from "./types";

/** In the order of search. A format is found before the enum field of the same name. */
const COLLECTIONS = {
  version: "versions",
  extension: "extensions",
  command: "commands",
  struct: "structs",
  handle: "handles",
  enum: "enums",
  bitmask: "bitmasks",
  flags: "flags",
  funcPointer: "funcPointers",
  baseType: "baseTypes",
  define: "defines",
  constant: "constants",
  foreignType: "foreignTypes",
  format: "formats",
} as const;

type Collections = typeof COLLECTIONS;
type Entities = {
  [Kind in keyof Collections]: VulkanObject[Collections[Kind]][string];
} & {
  enumField: VulkanObject["enums"][string]["fields"][number];
  flag: VulkanObject["bitmasks"][string]["flags"][number];
  validUsage: NonNullable<VulkanObject["validUsage"]>[string];
};

export type EntityKind = keyof Entities;
/** A search result. Test `kind` to narrow `entity`. */
export type FoundEntity = { [Kind in EntityKind]: { kind: Kind; entity: Entities[Kind] } }[EntityKind];

/** The canonical name behind an alias of a type, command, constant or enum value. Any other name comes back as it is. */
export function resolveAlias(vk: VulkanObject, name: string): string {
  return vk.aliases[name] ?? name;
}

/**
 * Finds anything that has a name, a VUID included. An alias gives the canonical entity, except that of a command,
 * which has an entry of its own. A StdVideo type is a foreign type only when there is no video.xml to define it.
 */
export function findEntity(vk: VulkanObject, name: string): FoundEntity | undefined {
  if (name.startsWith("VUID-")) {
    const entity = vk.validUsage?.[name];
    return entity && { kind: "validUsage", entity };
  }
  const index = indexOf(vk);
  return index.get(name) ?? index.get(resolveAlias(vk, name));
}

/** Every name that `findEntity` knows, but for VUIDs. */
export function entityNames(vk: VulkanObject): string[] {
  return [...new Set([...indexOf(vk).keys(), ...Object.keys(vk.aliases)])];
}

const indexes = new WeakMap<VulkanObject, Map<string, FoundEntity>>();

function indexOf(vk: VulkanObject): Map<string, FoundEntity> {
  const known = indexes.get(vk);
  if (known) return known;
  const index = new Map<string, FoundEntity>();
  const add = (kind: string, entities: readonly { name: string }[]): void => {
    for (const entity of entities) if (!index.has(entity.name)) index.set(entity.name, { kind, entity } as FoundEntity);
  };
  const scopes: Partial<Record<Collections[keyof Collections], ByName<{ name: string }>>>[] = [vk.videoStd ?? {}, vk];
  for (const scope of scopes) {
    for (const [kind, collection] of Object.entries(COLLECTIONS)) add(kind, Object.values(scope[collection] ?? {}));
  }
  for (const { fields } of Object.values({ ...vk.enums, ...vk.videoStd?.enums })) add("enumField", fields);
  for (const { flags } of Object.values(vk.bitmasks)) add("flag", flags);
  indexes.set(vk, index);
  return index;
}
