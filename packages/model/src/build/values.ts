import type { Entity } from "../types";
import type { EnumerantElement } from "../xml/registry-grammar";
import { fail } from "../xml/source";
import { followAliases, type Catalog } from "./catalog";
import { parseInteger } from "./literals";
import { availabilityOf, type Block, type Origin } from "./origins";

const FIRST_EXTENSION_VALUE = 1_000_000_000;
const VALUES_PER_EXTENSION = 1000;

/** An enum field, a flag bit, a constant or a macro of an extension. */
export interface Value {
  name: string;
  element: EnumerantElement;
  /** Its <enums>. Undefined for what an extension defines outside any. */
  group: string | undefined;
  /** The block that defines it. Undefined for what its <enums> holds from the start. */
  definedBy: Block | undefined;
  /** The blocks that name it or an alias of it. */
  blocks: Block[];
  aliases: string[];
}

/** Gathers every <enum>, from the groups and from the versions and extensions, and folds aliases into their targets. */
export class Values {
  /** By every name. */
  readonly byName = new Map<string, Value>();
  private readonly byGroup = new Map<string | undefined, Value[]>();

  constructor(catalog: Catalog, origins: readonly Origin[]) {
    const blocks = origins.flatMap((origin) => origin.blocks);
    const declared = new Map<string, EnumerantElement>();
    const declare = (element: EnumerantElement, group: string | undefined, definedBy?: Block): void => {
      const { name, alias } = element.attributes;
      const value = { name, element, group, definedBy, blocks: [], aliases: [] };
      if (declared.has(name)) return this.checkRepeat(value);
      declared.set(name, element);
      if (alias !== undefined) return;
      this.byName.set(name, value);
      const siblings = this.byGroup.get(group);
      if (siblings) siblings.push(value);
      else this.byGroup.set(group, [value]);
    };

    for (const [name, group] of catalog.groups) for (const element of group.children.enum) declare(element, name);
    for (const block of blocks) {
      for (const element of block.element.children.enum) {
        const { value, bitpos, offset, alias, extends: group } = element.attributes;
        if (group !== undefined) catalog.type(group, element);
        if (value ?? bitpos ?? offset ?? alias) declare(element, group && catalog.canonicalType(group), block);
      }
    }
    for (const [name, { attributes }] of declared) {
      const target = attributes.alias === undefined ? undefined : this.byName.get(followAliases(name, declared));
      if (!target) continue;
      target.aliases.push(name);
      this.byName.set(name, target);
    }
    for (const block of blocks) {
      for (const element of block.element.children.enum) {
        const { name } = element.attributes;
        (this.byName.get(name) ?? fail(element, `${name} has no value`)).blocks.push(block);
      }
    }
  }

  inGroup(group: string | undefined): readonly Value[] {
    return this.byGroup.get(group) ?? [];
  }

  /** Several extensions may define one value, if they agree. */
  private checkRepeat(repeat: Value): void {
    const first = this.byName.get(repeat.name);
    if (first?.group === undefined || repeat.group === undefined || repeat.element.attributes.alias) return;
    const [was, is] = [integerOf(first), integerOf(repeat)];
    if (was !== is) fail(repeat.element, `${repeat.name} is ${is} here, but was defined as ${was}`);
  }
}

export function integerOf({ name, element, definedBy }: Value): bigint {
  const { value, bitpos, offset, extnumber, dir } = element.attributes;
  if (bitpos !== undefined) {
    return Number(bitpos) < 64 ? 1n << BigInt(bitpos) : fail(element, `bit ${bitpos} of ${name} is beyond 64 bits`);
  }
  if (offset !== undefined) {
    const number = extnumber ?? definedBy?.origin.extension?.attributes.number;
    if (number === undefined) fail(element, `${name} has an offset, but no extension number`);
    const magnitude = BigInt(FIRST_EXTENSION_VALUE + (Number(number) - 1) * VALUES_PER_EXTENSION + Number(offset));
    return dir === "-" ? -magnitude : magnitude;
  }
  return parseInteger(value ?? "") ?? fail(element, `the value of ${name} must be an integer, not "${value ?? ""}"`);
}

/** The fields that all values share. `blocks` are those that provide it. */
export function describeValue({ name, aliases, element, definedBy }: Value, blocks: readonly Block[]): Entity {
  return {
    name,
    aliases,
    protect: element.attributes.protect ?? null,
    extensions: [],
    availability: availabilityOf(blocks),
    comment: element.attributes.comment ?? null,
    supplement: (definedBy ?? blocks[0])?.origin.supplement ?? false,
  };
}
