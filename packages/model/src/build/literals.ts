/** The value and type of a C literal. */
export interface Literal {
  type: string;
  value: number | bigint;
}

/** Such as `256`, `0x10`, `-1`, `(~0ULL)` and `(~0U-1)`. */
const INTEGER = /^\(?([~-]?)(0x[\da-f]{1,16}|\d{1,20})(u?l{0,2})(?:-(\d+))?\)?$/i;
const FLOAT = /^\(?(-?\d+\.\d*(?:e[+-]?\d+)?)f?\)?$/i;

export function parseInteger(text: string): bigint | undefined {
  const match = INTEGER.exec(text.replaceAll(" ", ""));
  if (!match) return undefined;
  const [, operator, digits = "", suffix = "", subtrahend = "0"] = match;
  let value = BigInt(digits);
  if (operator === "-") value = -value;
  if (operator === "~") value = BigInt.asUintN(/ll/i.test(suffix) ? 64 : 32, ~value);
  return value - BigInt(subtrahend);
}

/** `type` is what the registry says, where it says anything. */
export function parseLiteral(text: string, type: string | undefined): Literal | undefined {
  const float = FLOAT.exec(text);
  if (float) return { type: type ?? "float", value: Number(float[1]) };
  const value = parseInteger(text);
  if (value === undefined) return undefined;
  const inferred = type ?? (/ll/i.test(text) || value > 0xffffffffn ? "uint64_t" : value < 0n ? "int32_t" : "uint32_t");
  return { type: inferred, value: inferred.includes("64") ? value : Number(value) };
}
