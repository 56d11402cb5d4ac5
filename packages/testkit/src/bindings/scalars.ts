import type { Place, Script } from "../worker/script";
import type { Field, MemberField } from "./schema";

/** Writes a number, boolean or handle. `path` is for messages. */
export function writeScalar(script: Script, place: Place, field: Field, value: unknown, path: string): void {
  if (typeof value !== "number" && typeof value !== "bigint" && typeof value !== "boolean" && value !== null) {
    throw new TypeError(
      `${path} takes a ${field.kind === "handle" ? field.type : "number"}, and got ${describe(value)}.`,
    );
  }
  const { bytes } = place.block;
  if (field.kind === "f32") return void bytes.writeFloatLE(Number(value), place.offset);
  if (field.kind === "f64") return void bytes.writeDoubleLE(Number(value), place.offset);
  if (typeof value === "number" && !Number.isInteger(value))
    throw new TypeError(`${path} takes an integer, and got ${value}.`);

  const { bits } = field as MemberField;
  const width = bits?.width ?? 8 * field.size;
  // Negative values are welcome in unsigned fields: `|` and `~` make them.
  const number = Number(value);
  if (number > 2 ** width || (number === 2 ** width && width < 64) || number < -(2 ** (width - 1))) {
    throw new RangeError(`${path} has ${width} bits, too few for ${value}.`);
  }
  if (width === 64) return script.write64(place, BigInt(value ?? 0));
  const unsigned = number < 0 ? number + 2 ** width : number;
  const neighbours = bits ? bytes.readUInt32LE(place.offset) : 0;
  bytes.writeUIntLE(neighbours + unsigned * 2 ** (bits?.shift ?? 0), place.offset, field.size);
}

export function readScalar(bytes: Buffer, offset: number, field: Field): number | bigint | boolean {
  const { bits } = field as MemberField;
  if (bits) return Math.floor(bytes.readUInt32LE(offset) / 2 ** bits.shift) % 2 ** bits.width;
  switch (field.kind) {
    case "f32":
      return bytes.readFloatLE(offset);
    case "f64":
      return bytes.readDoubleLE(offset);
    case "bool":
      return bytes.readUInt32LE(offset) !== 0;
    case "size":
      return Number(bytes.readBigUInt64LE(offset));
    case "i64":
      return bytes.readBigInt64LE(offset);
    case "u64":
    case "handle":
      return bytes.readBigUInt64LE(offset);
    default:
      return field.kind.startsWith("i") ? bytes.readIntLE(offset, field.size) : bytes.readUIntLE(offset, field.size);
  }
}

export function describe(value: unknown): string {
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null
    ? "an object"
    : typeof value === "string"
      ? `"${value}"`
      : String(value);
}
