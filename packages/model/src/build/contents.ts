import { addOnce, emptyRecord } from "../by-name";
import type { Bitmask, Entity, Enum, Enumerant, Provider } from "../types";
import type { Context } from "./context";
import type { DataTypes } from "./data-types";
import type { Origin } from "./origins";

interface Entities extends DataTypes {
  commands: Record<string, Entity>;
  constants: Record<string, Entity>;
}

interface Contents extends Provider {
  enumFields: Record<string, string[]>;
  flagBits: Record<string, string[]>;
}

/** Lists what each version and extension brings, and notes the extensions on the entities in turn. */
export function linkContents(entities: Entities, context: Context): Map<Origin, Provider> {
  const enumerants = new Map<string, Enumerant>();
  for (const { fields } of Object.values(entities.enums)) for (const field of fields) enumerants.set(field.name, field);
  for (const { flags } of Object.values(entities.bitmasks)) for (const flag of flags) enumerants.set(flag.name, flag);
  const linkers = context.origins.map((origin) => new Linker(origin, entities, context));
  for (const { name, owner } of context.provisions.types.values()) {
    // An extension also provides the types that it is the first to need, named or not.
    const type = entities.structs[name] ?? entities.handles[name] ?? entities.flags[name];
    if (owner.origin.extension) type?.extensions.push(owner.origin.name);
  }
  for (const linker of linkers) linker.linkNamed(enumerants);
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

  linkNamed(enumerants: ReadonlyMap<string, Enumerant>): void {
    const { entities, contents } = this;
    for (const { element } of this.origin.blocks) {
      for (const { attributes } of element.children.command)
        this.link(entities.commands[attributes.name], contents.commands);
      for (const { attributes } of element.children.enum) {
        const name = this.context.values.byName.get(attributes.name)?.name ?? "";
        const value = attributes.extends === undefined ? undefined : enumerants.get(name);
        const group = value && (entities.enums[value.parent] ?? entities.bitmasks[value.parent]);
        if (group) this.linkValues(group, [value]);
        else this.link(entities.constants[name]);
      }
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
      const values: Enumerant[] = "fields" in group ? group.fields : group.flags;
      this.linkValues(
        group,
        values.filter((value) => (this.origin.extension ? value.extensions.every(isOwn) : !value.extending)),
      );
    }
  }

  private linkValues(group: Enum | Bitmask, values: readonly Enumerant[]): void {
    const isEnum = "fields" in group;
    const lists = isEnum ? this.contents.enumFields : this.contents.flagBits;
    if (this.origin.extension) addOnce(isEnum ? group.fieldExtensions : group.flagExtensions, this.origin.name);
    for (const value of values) this.link(value, (lists[group.name] ??= []));
  }

  private link(entity: Entity | undefined, names?: string[]): void {
    if (!entity) return;
    if (names) addOnce(names, entity.name);
    if (this.origin.extension) addOnce(entity.extensions, this.origin.name);
  }
}
