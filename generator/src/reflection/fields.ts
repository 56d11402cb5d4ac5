import { resolveAlias } from "@vkstrata/model";
import { errata, NEVER, type Condition, type Erratum } from "@vkstrata/registry";
import { ConditionCompiler } from "./condition-compiler";
import { elementClassifier, STRING, type Element } from "./elements";
import { allOf, type Test } from "./expressions";
import { layoutOf, OPAQUE, type Layout } from "./layouts";
import { lengthOf } from "./lengths";
import type { Owner, ReleaseNames } from "./release-names";

type OwnMember = Owner["members"][number];

/** A member or parameter, with the errata applied. Its expressions are C++ over `s`, the struct that has it. */
export interface Field extends Layout {
  name: string;
  declaration: OwnMember;
  /** For "arrayOfPointers", the elements behind pointer number `row`. Null for one. */
  rowLength: string | null;
  /** When it is false, the field may hold garbage. It may also use `context` and the functions of vk/conditions.h. */
  isRead: Test;
  /** Its bytes are also another field's: it is in a union, or is a later variant of one member. */
  overlaps: boolean;
  erratum: Erratum | null;
  /** Nothing says when it is valid, as happens in a release newer than the errata, so it is never read. */
  lacksErratum: boolean;
}

/** Joins what vk.xml and the errata say of each member and parameter of one release. */
export class FieldDescriber {
  readonly conditions: ConditionCompiler;
  private readonly classify: (type: string) => Element | null;
  private readonly errata = new Map<string, Erratum>();
  /** Each member that says which part of a sibling union is in use. */
  private readonly tags: { union: string; owner: string; selector: string }[] = [];

  constructor(private readonly names: ReleaseNames) {
    this.conditions = new ConditionCompiler(names);
    this.classify = elementClassifier(names.vk);
    for (const { name: owner, members } of Object.values(names.vk.structs)) {
      for (const { type, selector } of members) {
        if (selector) this.tags.push({ union: resolveAlias(names.vk, type), owner, selector });
      }
    }
    for (const erratum of errata) {
      const [name = "", member = ""] = erratum.target.split(".");
      const owner = names.owner(name);
      if (owner && names.member(owner, member)) this.errata.set(`${owner.name}.${member}`, erratum);
    }
  }

  /** One field, or one for each variant of an array of void. */
  describe(owner: Owner, member: OwnMember): Field[] {
    const erratum = this.errata.get(`${owner.name}.${member.name}`) ?? null;
    const test = (condition: Condition): Test => this.conditions.compile(condition, [{ owner, variable: "s" }]);
    const layout = this.layout(owner, member, erratum);
    const lacksErratum = !erratum && needsErratum(member, layout.element) && layout !== OPAQUE;
    const conditions = [erratum?.readWhen, lacksErratum ? NEVER : undefined, this.selection(owner, member)];
    const field: Field = {
      ...layout,
      name: member.name,
      declaration: member,
      rowLength: erratum?.rowLength ? this.rowLength(owner, erratum.rowLength) : null,
      isRead: allOf(conditions.map((condition) => (condition ? test(condition) : true))),
      overlaps: owner.kind === "union",
      erratum,
      lacksErratum,
    };
    return (
      erratum?.variants?.map(({ when, type }, index) => ({
        ...field,
        element: this.classify(type) ?? STRING,
        isRead: allOf([field.isRead, test(when)]),
        overlaps: index > 0,
      })) ?? [field]
    );
  }

  private layout(owner: Owner, member: OwnMember, erratum: Erratum | null): Layout {
    // When the pointers inside a video codec's structs are valid is for the codec's standard to say.
    const isCodecPointer = member.pointer && !!this.names.vk.videoStd?.structs[owner.name];
    const isUntaggedPointer = member.pointer && owner.kind === "union" && !isTagged(owner);
    if (erratum?.access === "opaque" || isCodecPointer || isUntaggedPointer) return OPAQUE;
    const layout = layoutOf(owner, member, this.classify(member.type));
    if (erratum?.length) return { ...layout, shape: "array", length: lengthOf(owner, erratum.length) };
    return erratum?.access === "input" ? { ...layout, output: false } : layout;
  }

  /** When a member of a union is the one in use. Its tag is in the struct that holds the union. */
  private selection(union: Owner, member: OwnMember): Condition | undefined {
    if (union.kind !== "union") return undefined;
    const { vk } = this.names;
    if (!isTagged(union)) {
      // Any reading of the bytes is harmless, as long as it follows no pointer.
      const struct = vk.structs[resolveAlias(vk, member.type)];
      return struct?.members.some(({ pointer }) => pointer) ? NEVER : undefined;
    }
    const values = member.selection ?? [];
    const terms = this.tags
      .filter((tag) => tag.union === union.name)
      .map(({ owner, selector }): Condition => ({
        kind: "within",
        owner,
        term: { kind: "oneOf", member: selector, values },
      }));
    return { kind: "any", terms };
  }

  private rowLength(owner: Owner, { array, count, when }: NonNullable<Erratum["rowLength"]>): string {
    const row = { owner: this.names.owner(this.names.member(owner, array)?.type ?? ""), variable: `s.${array}[row]` };
    return `${allOf([`s.${array}`, this.conditions.compile(when, [row])])} ? ${row.variable}.${count} : 0`;
  }
}

/** vk.xml leaves it to the specification's prose when this pointer or handle is valid. */
function needsErratum({ name, noAutoValidity, pointerLevels }: OwnMember, { kind }: Element): boolean {
  return noAutoValidity && name !== "pNext" && (pointerLevels.length > 0 || kind === "handle");
}

function isTagged(union: Owner): boolean {
  return union.members.some(({ selection }) => selection?.length);
}
