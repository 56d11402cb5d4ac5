/** What the driver is sent: JSON, in which a bigint is a number with all its digits. */
export type Wire = boolean | number | bigint | string | readonly Wire[] | WireObject;
export interface WireObject {
  readonly [key: string]: Wire | undefined;
}

export function stringifyWire(value: Wire): string {
  if (typeof value === "bigint") return value.toString();
  if (typeof value !== "object") return JSON.stringify(value);
  if (isList(value)) return `[${value.map(stringifyWire).join(",")}]`;
  const members = Object.entries(value).flatMap(([key, member]) =>
    member === undefined ? [] : [`${JSON.stringify(key)}:${stringifyWire(member)}`],
  );
  return `{${members.join(",")}}`;
}

/** `Array.isArray`, for lists that are read-only. */
export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** Reads a reply, in which tags mark what JSON cannot hold: 64-bit numbers, NaN and infinities, and untyped data. */
export function parseWire(text: string): unknown {
  return JSON.parse(text, (_key, value: unknown) => {
    if (typeof value !== "object" || value === null) return value;
    if ("$int" in value) return BigInt(value.$int as string);
    if ("$float" in value) return Number(value.$float);
    if ("$bytes" in value) return Uint8Array.from(Buffer.from(value.$bytes as string, "hex"));
    return value;
  });
}
