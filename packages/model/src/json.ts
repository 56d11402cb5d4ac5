/**
 * The model, or any part of it, as JSON text. The values of flags and constants are decimal strings, since JSON
 * readers round numbers beyond 53 bits.
 */
export function modelToJson(value: unknown, indent = 2): string {
  return JSON.stringify(value, replace, indent);
}

function replace(this: object, key: string, value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (key !== "value" || typeof value !== "number" || !("valueStr" in this && "type" in this)) return value;
  return this.type === "float" && Number.isInteger(value) ? value.toFixed(1) : String(value);
}
