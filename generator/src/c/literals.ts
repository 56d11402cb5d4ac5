/** A mask as C writes it, in a literal that is as wide as its type. */
export function maskLiteral(value: bigint, bitWidth: number): string {
  return `0x${value.toString(16).toUpperCase().padStart(8, "0")}${bitWidth === 64 ? "ULL" : ""}`;
}
