import type { Field, StructDescription } from "@vkstrata/generator";
import { resolveAlias, type VulkanObject } from "@vkstrata/model";
import { isBehindPointer, type Check, type ElementCheck, type Trait } from "./check";
import { handleCheck } from "./handles";
import { counterCheck, nestedCounterSite } from "./lengths";
import { MAY_HOLD_NULLS } from "./relaxed";
import { NO_SITE, type Sites } from "./sites";
import type { ValueSets } from "./value-sets";

/** The driver writes into these, but the program says in them what it asks for. */
const FILLED_BY_BOTH = ["VkExportMetalObjectsInfoEXT"];

const NOTHING: ElementCheck = { test: "Nothing" };

/** Derives the implicit valid usage of one member or parameter, as the specification's own generator does. */
export class FieldChecks {
  constructor(
    private readonly vk: VulkanObject,
    private readonly sites: Sites,
    private readonly valueSets: ValueSets,
    /** Whether anything in a struct of this name is checked. */
    private readonly isWorthVisiting: (name: string) => boolean,
  ) {}

  of(owner: StructDescription, field: Field): Check | undefined {
    const { name, declaration, shape } = field;
    if (field.isRead === false || name === "pNext" || (name === "sType" && owner.kind === "struct")) return undefined;
    const { optional, optionalPointer, noAutoValidity } = declaration;
    const site = (word: string): number => this.sites.implicitIf(!noAutoValidity, this.idOwner(owner), name, word);
    const isPointer = isBehindPointer(field);
    const isOutput = field.output && !FILLED_BY_BOTH.includes(field.element.name ?? "");
    const mayBeZero =
      noAutoValidity ||
      field.element.kind === "anyHandle" ||
      (isPointer ? optionalPointer : optional) ||
      MAY_HOLD_NULLS.includes(`${owner.name}.${name}`);
    const element =
      counterCheck(this.sites, owner, field) ??
      (isOutput || shape === "chain" ? this.outputCheck(field) : this.elementCheck(owner, field, mayBeZero, site));
    if (element.test === "Nothing" && !isPointer) return undefined;

    const emptySite = isPointer ? nestedCounterSite(this.vk, this.sites, owner, field) : NO_SITE;
    const traits: Partial<Record<Trait, boolean>> = {
      MayBeNull: isPointer && (optional || site("parameter") === NO_SITE),
      MayBeZero: mayBeZero && element.test !== "NotZero",
      Output: isOutput,
      Replaceable: !!declaration.extendedFlag,
      NeedsElements: emptySite !== NO_SITE,
    };
    return {
      field,
      index: owner.fields.indexOf(field),
      test: element.test,
      traits: [...(element.traits ?? []), ...(Object.keys(traits) as Trait[]).filter((trait) => traits[trait])],
      access: element.access ?? "kFree",
      operand: element.operand ?? 0,
      site: element.site ?? site("parameter"),
      otherSite: emptySite || (element.otherSite ?? NO_SITE),
    };
  }

  /** Of an output, only the head of a struct is the program's. */
  private outputCheck({ element }: Field): ElementCheck {
    return element.kind === "struct" && this.vk.structs[element.name ?? ""]?.sType ? { test: "Struct" } : NOTHING;
  }

  private elementCheck(
    owner: StructDescription,
    field: Field,
    mayBeZero: boolean,
    site: (word: string) => number,
  ): ElementCheck {
    const { kind, name } = field.element;
    if (kind === "struct") return this.isWorthVisiting(name ?? "") ? { test: "Struct" } : NOTHING;
    if (kind === "handle") return handleCheck(this.vk, this.sites, owner, field, site("parameter"));
    if (kind === "anyHandle") {
      const hasObjectType = owner.members.some((member) => member.name === name && member.type === "VkObjectType");
      return hasObjectType ? handleCheck(this.vk, this.sites, owner, field, NO_SITE) : NOTHING;
    }
    if (kind === "reservedFlags") {
      return site("zerobitmask") ? { test: "Flags", site: site("zerobitmask"), operand: this.valueSets.none } : NOTHING;
    }
    const values = name === null ? undefined : this.valueSets.of(name);
    if (kind === "flags" && values) {
      const emptySite = values.values.length === 0 ? site("zerobitmask") : NO_SITE;
      const otherSite = mayBeZero ? NO_SITE : site("requiredbitmask");
      const bitsSite = emptySite || site("parameter");
      return bitsSite ? { test: "Flags", operand: values.number, site: bitsSite, otherSite } : NOTHING;
    }
    if (!["enum", "string", "char", "opaque"].includes(kind) || site("parameter") === NO_SITE) return NOTHING;
    if (kind === "enum") {
      return values ? { test: this.vk.bitmasks[values.name] ? "Bit" : "Enum", operand: values.number } : NOTHING;
    }
    if (kind === "string") return { test: "String" };
    if (kind === "char") return field.shape === "inlineArray" ? { test: "Text" } : NOTHING;
    // What only the program itself reads may be anything.
    const isRequired = field.declaration.pointer && field.shape === "value" && !mayBeZero && field.name !== "pUserData";
    return isRequired ? { test: "NotZero" } : NOTHING;
  }

  /** The statements about a union's members stand under the struct that has its tag. */
  private idOwner({ kind, name }: StructDescription): string {
    if (kind !== "union") return name;
    const holder = Object.values(this.vk.structs).find(({ members }) =>
      members.some(({ type, selector }) => selector && resolveAlias(this.vk, type) === name),
    );
    return holder?.name ?? name;
  }
}
