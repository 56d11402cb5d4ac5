import type { Bitmask, Constant, Enum, Enumerant, EnumField, Flag } from "../types";
import type { TypeElement } from "../xml/registry-grammar";
import { fail, warn } from "../xml/source";
import type { Context } from "./context";
import { parseLiteral } from "./literals";
import { FIRST_VERSION } from "./origins";
import type { Provision } from "./provisions";
import { describeValue, integerOf, type Value } from "./values";

type Group = Provision<TypeElement>;

export function isBitmask({ name }: Group, { catalog }: Context): boolean {
  const type = catalog.groups.get(name)?.attributes.type;
  return type === undefined ? name.includes("FlagBits") : type === "bitmask";
}

export function buildEnum(group: Group, context: Context): Enum {
  const bitWidth = bitWidthOf(group, context);
  const fields = context.values.inGroup(group.name).map((value) => {
    const field = enumerant(value, group) as EnumField;
    field.value = Number(fitted(value, bitWidth));
    field.negative = field.value < 0;
    return field;
  });
  const details = { bitWidth, returnedOnly: true, fields, fieldExtensions: [] };
  return Object.assign(context.provisions.define(group), details);
}

export function buildBitmask(group: Group, context: Context): Bitmask {
  const bitWidth = bitWidthOf(group, context);
  const flags = context.values.inGroup(group.name).map((value): Flag => {
    const { bitpos } = value.element.attributes;
    const mask = fitted(value, bitWidth);
    return Object.assign(enumerant(value, group), {
      value: mask,
      bitpos: bitpos === undefined ? null : Number(bitpos),
      multiBit: bitpos === undefined && mask !== 0n,
      zero: mask === 0n,
    });
  });
  const flagName = group.name.replace("FlagBits", "Flags");
  return Object.assign(context.provisions.define(group), {
    flagName,
    bitWidth,
    returnedOnly: true,
    flags,
    flagExtensions: [],
  });
}

/** The constants of the groups that are no type, and the numbers that extensions define beside their revision. */
export function buildConstants({ catalog, values }: Context): Constant[] {
  const groups = [...catalog.groups.keys()].filter((name) => !catalog.types.has(name));
  const loose = values.inGroup(undefined).filter(({ name }) => !/_(SPEC_VERSION|EXTENSION_NAME)$/.test(name));
  return [...groups.flatMap((group) => values.inGroup(group)), ...loose].flatMap((value) => {
    const { value: valueStr = "", type } = value.element.attributes;
    const literal = parseLiteral(valueStr, type);
    if (!literal) {
      if (value.group !== undefined) warn(value.element, `${value.name} is ignored: "${valueStr}" is not a number`);
      return [];
    }
    const constant: Constant = { ...describeValue(value, value.blocks), ...literal, valueStr };
    // Old releases name only some constants, and the rest are simply there.
    if (value.blocks.length === 0) constant.availability = FIRST_VERSION;
    return [constant];
  });
}

function enumerant(value: Value, group: Group): Enumerant {
  const extending = value.definedBy !== undefined;
  const described = describeValue(value, extending ? value.blocks : group.blocks.concat(value.blocks)) as Enumerant;
  described.parent = group.name;
  described.extending = extending;
  return described;
}

function bitWidthOf({ name }: Group, { catalog }: Context): number {
  return Number(catalog.groups.get(name)?.attributes.bitwidth ?? 32);
}

function fitted(value: Value, bitWidth: number): bigint {
  const integer = integerOf(value);
  const fits = BigInt.asUintN(bitWidth, integer) === integer || BigInt.asIntN(bitWidth, integer) === integer;
  return fits ? integer : fail(value.element, `${value.name} does not fit the ${bitWidth} bits of ${value.group}`);
}
