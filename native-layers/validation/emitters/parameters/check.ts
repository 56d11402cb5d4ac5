import type { Field } from "@vkstrata/generator";
import type { Access } from "./access";

/** What is asked of each element of a field. `Test` in src/parameters/tables.h explains them. */
export type Test =
  "Nothing" | "NotZero" | "Enum" | "Bit" | "Flags" | "Handle" | "AnyHandle" | "Struct" | "String" | "Text";

/** `Check::Trait` in src/parameters/tables.h. */
export type Trait = "MayBeNull" | "MayBeZero" | "Output" | "NeedsElements" | "CountsOptionalArrays" | "Replaceable";

/** All that is checked of one member or parameter. */
export interface Check {
  field: Field;
  /** Among its owner's fields. */
  index: number;
  test: Test;
  traits: Trait[];
  access: Access;
  /** The number of its value set, or for a handle one more than the index of the sibling that is its parent. */
  operand: number;
  site: number;
  /** For a mask or a length that is 0, or for a handle of another parent. */
  otherSite: number;
}

/** What a test needs besides the field. */
export type ElementCheck = Pick<Check, "test"> & Partial<Omit<Check, "field" | "index">>;

export function isBehindPointer({ shape }: Field): boolean {
  return !["value", "bitField", "inlineArray"].includes(shape);
}
