import { addOnce, emptyRecord } from "../by-name";
import type { Bitmask, Command, Constant, Entity, Enum, Enumerant, Provider } from "../types";
import type { Context } from "./context";
import type { DataTypes } from "./data-types";
import type { Origin } from "./origins";

interface Entities extends DataTypes {
  commands: Record<string, Command>;
  constants: Record<string, Constant>;
}

interface Contents extends Provider {
  enumFields: Record<string, string[]>;
  flagBits: Record<string, string[]>;
}

/** Lists what each version and extension brings, and notes the extensions on the entities in turn. */
export function linkContents(entities: Entities, context: Context): Map<Origin, Provider> {
  const linkers = context.origins.map((origin) => new Linker(origin, entities, context));
  for (const { name, owner } of context.provisions.types.values()) {
    // An extension also provides the types that it is the first to need, named or not.
    const type = entities.structs[name] ?? entities.handles[name] ?? entities.flags[name];
    if (owner.origin.extension) type?.extensions.push(owner.origin.name);
  }
  for (const linker of linkers) linker.linkNamed();
  // Only now is it known which values an extension has added to another's enum.
  for (const linker of linkers) linker.linkGroups();
  return new Map(linkers.map(({ origin, contents }) => [origin, contents]));
}

class Linker {
  readonly contents: Contents;
  private readonly typeNames: string[];

  constructor(
    readonly origin: Origin,
    private readonly entities: Entities,
    private readonly context: Context,
  ) {
    this.typeNames = origin.blocks.flatMap(({ element }) => element.children.type.map((type) => type.attributes.name));
    this.contents = {
      name: origin.name,
      featureRequirement: origin.blocks.flatMap(({ element, depends }) =>
        element.children.feature.map(({ attributes }) => ({
          struct: attributes.struct,
          field: attributes.name,
          depends,
        })),
      ),
      handles: [],
      commands: [],
      structs: [],
      enums: [],
      bitmasks: [],
      flags: [],
      enumFields: emptyRecord(),
      flagBits: emptyRecord(),
    };
  }

  linkNamed(): void {
    const { entities, contents } = this;
    const added = new Map<string, Set<string>>();
    for (const { element } of this.origin.blocks) {
      for (const { attributes } of element.children.command)
        this.link(entities.commands[attributes.name], contents.commands);
      for (const { attributes } of element.children.enum) {
        const { name = "", group = "" } = this.context.values.byName.get(attributes.name) ?? {};
        this.link(entities.constants[name]);
        if (attributes.extends) added.set(group, (added.get(group) ?? new Set<string>()).add(name));
      }
    }
    for (const [name, values] of added) {
      const group = entities.enums[name] ?? entities.bitmasks[name];
      if (group) this.linkValues(group, (value) => values.has(value.name));
    }
    for (const name of this.typeNames) {
      this.link(entities.structs[this.context.catalog.canonicalType(name)], contents.structs);
      this.link(entities.handles[name], contents.handles);
      this.link(entities.flags[name], contents.flags);
      this.link(entities.funcPointers[name] ?? entities.baseTypes[name] ?? entities.defines[name]);
    }
  }

  /** An enum comes with the values that no other extension has added; a mask comes with its bits. */
  linkGroups(): void {
    const { entities, contents } = this;
    const { catalog } = this.context;
    for (const written of this.typeNames) {
      const isMask = catalog.types.get(written)?.attributes.category === "bitmask";
      const name = isMask ? written.replace("Flags", "FlagBits") : written;
      const canonical = catalog.canonicalType(name);
      const group = isMask ? entities.bitmasks[canonical] : entities.enums[canonical];
      if (!group) continue;
      this.link(group, isMask ? contents.bitmasks : contents.enums);
      if (canonical !== name) continue;
      const isOwn = (extension: string): boolean => group.extensions.includes(extension);
      this.linkValues(group, (value) => (this.origin.extension ? value.extensions.every(isOwn) : !value.extending));
    }
  }

  private linkValues(group: Enum | Bitmask, isProvided: (value: Enumerant) => boolean): void {
    const [values, extensions, lists]: [Enumerant[], string[], Record<string, string[]>] =
      "fields" in group
        ? [group.fields, group.fieldExtensions, this.contents.enumFields]
        : [group.flags, group.flagExtensions, this.contents.flagBits];
    if (this.origin.extension) addOnce(extensions, this.origin.name);
    for (const value of values) if (isProvided(value)) this.link(value, (lists[group.name] ??= []));
  }

  private link(entity: Entity | undefined, names?: string[]): void {
    if (!entity) return;
    if (names) addOnce(names, entity.name);
    if (this.origin.extension) addOnce(entity.extensions, this.origin.name);
  }
}
