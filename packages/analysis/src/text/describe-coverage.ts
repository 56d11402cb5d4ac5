import type { CoverageTotals, Tally } from "../coverage/tally";
import { counted, formatCount } from "./words";

/** "3 of 4 lines (75%)". It rounds down, so that 100% means all. */
export function describeTally({ hit, total }: Tally, noun: string): string {
  return `${formatCount(hit)} of ${counted(total, noun)} (${Math.floor((100 * hit) / total)}%)`;
}

/** Those of the tallies that count anything. */
export function describeTallies({ lines, blocks, ways }: Partial<CoverageTotals>): string {
  const named = [
    [lines, "line"],
    [blocks, "block"],
    [ways, "branch way"],
  ] as const;
  return named.flatMap(([tally, noun]) => (tally?.total ? [describeTally(tally, noun)] : [])).join(", ");
}

export function describeCoverage(totals: CoverageTotals): string {
  return `${describeTallies(totals) || "no blocks"} in ${counted(totals.shaders, "shader")}`;
}

export function describeMissingShaders(count: number): string[] {
  if (count === 0) return [];
  return [
    `Coverage leaves out counts of ${counted(count, "shader")}, past the size limit or without a shader record in their capture.`,
  ];
}
