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
  return findByOwnName(vk, name) ?? findByOwnName(vk, resolveAlias(vk, name));
}

/** Every name that `findEntity` knows, but for VUIDs. */
export function entityNames(vk: VulkanObject): string[] {
  const collections = [vk, vk.videoStd].flatMap((scope: Scope | null) =>
    Object.values(COLLECTIONS).flatMap((collection) => Object.keys(scope?.[collection] ?? {})),
  );
  return [...new Set([...collections, ...enumerantsOf(vk).keys(), ...Object.keys(vk.aliases)])];
}

type Scope = Partial<Record<Collections[keyof Collections], ByName<object>>>;

function findByOwnName(vk: VulkanObject, name: string): FoundEntity | undefined {
  const own = findIn(vk, name);
  if (own && own.kind !== "foreignType") return own;
  const video = findIn(vk.videoStd ?? {}, name);
  if (video && video.kind !== "foreignType") return video;
  return own ?? video ?? enumerantsOf(vk).get(name);
}

function findIn(scope: Scope, name: string): FoundEntity | undefined {
  for (const [kind, collection] of Object.entries(COLLECTIONS)) {
    const entity = scope[collection]?.[name];
    if (entity) return { kind, entity } as FoundEntity;
  }
  return undefined;
}

const enumerants = new WeakMap<VulkanObject, Map<string, FoundEntity>>();

function enumerantsOf(vk: VulkanObject): Map<string, FoundEntity> {
  const known = enumerants.get(vk);
  if (known) return known;
  const index = new Map<string, FoundEntity>();
  for (const { fields } of Object.values({ ...vk.enums, ...vk.videoStd?.enums })) {
    for (const entity of fields) index.set(entity.name, { kind: "enumField", entity });
  }
  for (const { flags } of Object.values(vk.bitmasks)) {
    for (const entity of flags) index.set(entity.name, { kind: "flag", entity });
  }
  enumerants.set(vk, index);
  return index;
}
