import { addOnce } from "../by-name";
import type { Definition, Legacy } from "../types";
import { list } from "../list";
import type { CommandElement, DeclarationElement, TypeElement } from "../xml/registry-grammar";
import { fail, type Position } from "../xml/source";
import type { Catalog } from "./catalog";
import { availabilityOf, FIRST_VERSION, type Block, type Origin } from "./origins";

const MAX_TYPE_DEPTH = 100;

/** How a type or a command comes to be in the API. */
export interface Provision<E> {
  name: string;
  element: E;
  /** The first block that needs it, in header order. */
  owner: Block;
  /** The blocks that provide it under any of its names. */
  blocks: Block[];
  aliases: string[];
}

/** Follows each version and extension to the commands and types that it names, and those that they need in turn. */
export class Provisions {
  /** By canonical name. A type comes after those that it needs. */
  readonly types = new Map<string, Provision<TypeElement>>();
  /** Aliases have entries of their own. */
  readonly commands = new Map<string, Provision<CommandElement>>();
  /** The blocks that name a type, by its canonical name. */
  private readonly namedBy = new Map<string, Block[]>();
  /** Types by the names under which they were met. */
  private readonly met = new Map<string, Provision<TypeElement>>();
  private readonly legacy = new Map<string, Legacy>();

  constructor(
    private readonly catalog: Catalog,
    origins: readonly Origin[],
  ) {
    const blocks = origins.flatMap((origin) => origin.blocks);
    for (const block of blocks) {
      for (const { attributes } of block.element.children.type) {
        const name = catalog.canonicalType(attributes.name);
        this.namedBy.set(name, [...(this.namedBy.get(name) ?? []), block]);
      }
    }
    for (const block of blocks) {
      for (const type of block.element.children.type) {
        if (!isHeader(type.attributes.name)) this.needType(type.attributes.name, block, type, 0);
      }
      for (const command of block.element.children.command) this.needCommand(command.attributes.name, block, command);
    }
    for (const origin of origins) this.readDeprecations(origin);
  }

  /** The fields that all types and commands share. */
  define({ name, element, owner, blocks, aliases }: Provision<TypeElement | CommandElement>): Definition {
    const { origin } = owner;
    return {
      name,
      aliases,
      protect: origin.protect,
      version: origin.extension || origin.name === FIRST_VERSION ? null : origin.name,
      extensions: [],
      availability: availabilityOf(blocks),
      legacy: this.legacy.get(name) ?? null,
      comment: element.attributes.comment ?? null,
      supplement: origin.supplement,
    };
  }

  private needCommand(name: string, block: Block, user: Position): void {
    const known = this.commands.get(name);
    if (known) return addOnce(known.blocks, block);
    const element = this.catalog.command(name, user);
    const canonical = this.catalog.canonicalCommand(name);
    if (canonical === name) {
      for (const part of [...element.children.proto, ...element.children.param]) this.needTypesIn(part, block, 0);
    } else {
      // Only a canonical command that nothing names, before or later, is provided through its alias.
      if (!this.commands.has(canonical)) {
        this.needCommand(canonical, block, element);
        this.commands.get(canonical)?.blocks.pop();
      }
      this.commands.get(canonical)?.aliases.push(name);
    }
    this.commands.set(name, { name, element, owner: block, blocks: [block], aliases: [] });
  }

  private needType(name: string, block: Block, user: Position, depth: number): Provision<TypeElement> {
    const known = this.met.get(name);
    if (known) {
      // What nothing names is provided by whatever needs it.
      const implied = !this.namedBy.has(known.name) && known.owner.origin.name !== FIRST_VERSION;
      if (implied && !known.blocks.includes(block)) {
        known.blocks.push(block);
        this.needPartsOf(known.element, block, depth);
      }
      return known;
    }
    const element = this.catalog.type(name, user);
    const { alias } = element.attributes;
    if (alias !== undefined) {
      this.catalog.canonicalType(name);
      const canonical = this.needType(alias, block, element, depth);
      if (!this.met.has(name)) canonical.aliases.push(name);
      this.met.set(name, canonical);
      return canonical;
    }
    const named = this.namedBy.get(name) ?? [];
    const blocks = named.some(({ origin }) => origin === block.origin) ? [...named] : [block, ...named];
    const provision = { name, element, owner: block, blocks, aliases: [] };
    this.met.set(name, provision);
    this.needPartsOf(element, block, depth);
    this.types.set(name, provision);
    return provision;
  }

  private needPartsOf(type: TypeElement, block: Block, depth: number): void {
    if (depth > MAX_TYPE_DEPTH) fail(type, `types contain each other more than ${MAX_TYPE_DEPTH} deep`);
    const { attributes, children } = type;
    for (const name of list(attributes.requires)) if (!isHeader(name)) this.needType(name, block, type, depth + 1);
    if (attributes.bitvalues) this.needType(attributes.bitvalues, block, type, depth + 1);
    for (const part of [type, ...children.member, ...children.proto, ...children.param]) {
      this.needTypesIn(part, block, depth + 1);
    }
  }

  private needTypesIn(part: TypeElement | DeclarationElement, block: Block, depth: number): void {
    for (const type of part.children.type) this.needType(type.text.trim(), block, part, depth);
  }

  private readDeprecations(origin: Origin): void {
    for (const { attributes, children } of origin.parts.flatMap((part) => part.children.deprecate)) {
      for (const { name, supersededby } of [...children.command, ...children.type].map((item) => item.attributes)) {
        const legacy = this.legacy.get(name) ?? { link: null, version: null, extensions: [], supersededBy: null };
        this.legacy.set(name, legacy);
        legacy.link = attributes.explanationlink ?? legacy.link;
        legacy.supersededBy = supersededby ?? legacy.supersededBy;
        if (origin.extension) addOnce(legacy.extensions, origin.name);
        else if (origin.name !== FIRST_VERSION) legacy.version ??= origin.name;
      }
    }
  }
}

/** Headers are named like types, but are not always declared. */
function isHeader(name: string): boolean {
  return name.endsWith(".h");
}
