import type { Condition } from "./condition";

/** A struct and its member, or a command and its parameter. */
export type Target = `${string}.${string}`;

/** What the specification says of one member or parameter, and vk.xml does not. */
export interface Erratum {
  target: Target;
  /** At any other time it is ignored and may hold garbage. Without this it is always read, unless it is null. */
  readWhen?: Condition;
  /** The sibling that counts its elements. */
  length?: string;
  /** For an array of arrays: row i has as many elements as `array[i].count` says, if `array[i]` meets `when`. */
  rowLength?: { array: string; count: string; when: Condition };
  /** "input": it is read, although it does not point to const. "opaque": only the driver knows what is behind it. */
  access?: "input" | "opaque";
  /** For an array of void, the C type of its elements in each case. */
  variants?: { when: Condition; type: string }[];
}

export function readWhen(targets: Target | Target[], condition: Condition): Erratum[] {
  return [targets].flat().map((target) => ({ target, readWhen: condition }));
}
