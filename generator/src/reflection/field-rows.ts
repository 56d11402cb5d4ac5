import type { VulkanObject } from "@vkstrata/model";
import type { Field, StructDescription } from ".";
import type { Length } from "./lengths";

/** An expression that the tables refer to by number, since data cannot hold it. */
export interface Rule {
  number: number;
  cType: string;
  member: string;
  expression: string;
}

/** A `Length` of vk/field.h. One of the three is set. */
interface LengthCell {
  fixed: string | null;
  counter: string | null;
  rule: number | null;
}

/** Turns fields into the rows of the C++ tables, and collects the rules that those refer to. */
export class FieldRows {
  readonly conditions: Rule[] = [];
  readonly lengths: Rule[] = [];
  private readonly rows = new Map<Field, object>();

  constructor(private readonly vk: VulkanObject) {}

  of(struct: StructDescription, field: Field): object {
    const row = this.rows.get(field) ?? this.build(struct, field);
    this.rows.set(field, row);
    return row;
  }

  private build(struct: StructDescription, field: Field): object {
    // Rule 0 stands for none.
    const rule = (rules: Rule[], expression: string): number =>
      rules.push({ number: rules.length + 1, cType: struct.cType, member: field.name, expression });
    const cell = (length: Length | null): LengthCell | null =>
      length && {
        fixed: length.constant ? length.expression : null,
        counter: length.counter,
        rule: length.constant || length.counter ? null : rule(this.lengths, length.expression),
      };
    const rowLength = field.rowLength === null ? null : { expression: field.rowLength, constant: false, counter: null };
    const row = {
      name: field.name,
      cType: field.element.cType,
      bits: field.shape === "bitField" ? bitPosition(struct, field) : null,
      shape: constantName(field.shape),
      element: constantName(field.element.kind),
      traits: traits(field).join(" | ") || 0,
      condition: field.isRead === true ? 0 : rule(this.conditions, String(field.isRead)),
      type: this.typeCell(struct, field),
      length: cell(field.length),
      detail: cell(field.stride ?? rowLength),
    };
    return { ...row, isPlain: !row.condition && !row.type && !row.length && !row.bits };
  }

  private typeCell(struct: StructDescription, { element: { kind, name } }: Field): object | null {
    if (name === null) return null;
    if (kind === "struct") return { member: "structure", value: `StructId::${name}` };
    if (kind === "handle") return { member: "handle", value: this.vk.handles[name]?.type };
    if (kind !== "anyHandle") return { member: "enumeration", value: `EnumId::${name}` };
    return { member: "typeField", value: String(struct.fields.findIndex((sibling) => sibling.name === name)) };
  }
}

function constantName(word: string): string {
  return `k${word.charAt(0).toUpperCase()}${word.slice(1)}`;
}

function traits({ declaration: { optional, optionalPointer, noAutoValidity }, output, overlaps }: Field): string[] {
  return Object.entries({ optional, optionalElements: optionalPointer, noAutoValidity, output, overlaps })
    .filter(([, holds]) => holds)
    .map(([name]) => constantName(name));
}

/** C has no offsetof for bit-fields. Vulkan's are packed without gaps, from the low bit, after the last plain member. */
function bitPosition({ fields }: StructDescription, field: Field): object {
  const earlier = fields.slice(0, fields.indexOf(field));
  const anchor = earlier.findLastIndex(({ shape }) => shape !== "bitField");
  const bit = earlier.slice(anchor + 1).reduce((sum, { declaration }) => sum + (declaration.bitFieldWidth ?? 0), 0);
  return {
    after: earlier[anchor]?.name ?? null,
    byte: bit >> 3,
    shift: bit & 7,
    width: field.declaration.bitFieldWidth,
  };
}
