import { didYouMean } from "@vkstrata/registry";
import type { Field } from "./schema";
import type { Members } from "./values";

/** A sibling, or one that counts bytes, as in `codeSize / 4`. */
const COUNT = /^([a-z]\w*)( \/ \d+)?$/;

/** Checks the names that a test gave, and adds the counts and strides of its arrays where it gave none. */
export function withCounts(fields: readonly Field[], given: Members, path: string): Record<string, unknown> {
  for (const name in given) {
    if (name === "$type" || fields.some((field) => field.name === name)) continue;
    const names = fields.map((field) => field.name);
    throw new TypeError(`${path} has no "${name}".${didYouMean(name, names)}`);
  }
  const values = { ...given };
  for (const field of fields) {
    const count = field.length === undefined ? undefined : elementCount(field, given[field.name]);
    if (count === undefined) continue;
    const [, counter, inBytes] = COUNT.exec(field.length ?? "") ?? [];
    if (counter && values[counter] === undefined) values[counter] = inBytes ? count * field.size : count;
    if (field.stride && field.kind !== "void") values[field.stride] ??= field.size;
  }
  return values;
}

function elementCount(field: Field, value: unknown): number | undefined {
  if (Array.isArray(value)) return value.length;
  return ArrayBuffer.isView(value) ? value.byteLength / elementSize(field) : undefined;
}

/** Of what a pointer points to. */
export function elementSize({ depth = 0, size }: Field): number {
  return depth > 1 ? 8 : size;
}
