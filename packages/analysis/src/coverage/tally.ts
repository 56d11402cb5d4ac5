import type { ShaderCoverage } from "./coverage-table";
import { coverageByFile, type FileCoverage, type Ways, waysOf } from "./file-coverage";

/** How many of some things ran at least once. */
export interface Tally {
  hit: number;
  total: number;
}

export interface CoverageTotals {
  shaders: number;
  blocks: Tally;
  /** Two for each branch. */
  ways: Tally;
  lines: Tally;
  /** Shaders that were past the limits, or whose counts came without a description. */
  leftOut: number;
}

function tally(counts: readonly number[]): Tally {
  return { hit: counts.filter((count) => count > 0).length, total: counts.length };
}

export function tallyShaders(shaders: readonly ShaderCoverage[]): Pick<CoverageTotals, "blocks" | "ways"> {
  const blocks = shaders.flatMap((shader) => shader.blocks);
  const ways = blocks.flatMap((block): Ways | [] => (block.branch ? waysOf(block) : []));
  return { blocks: tally(blocks.map(({ count }) => count)), ways: tally(ways) };
}

export function tallyFiles(files: readonly FileCoverage[]): Pick<CoverageTotals, "lines" | "ways"> {
  const lines = files.flatMap((file) => [...file.lines.values()]);
  return {
    lines: tally(lines.map(({ count }) => count)),
    ways: tally(lines.flatMap(({ branches }) => branches.flat())),
  };
}

/** Nothing, if there is no sign of any shader. */
export function totalCoverage(
  shaders: readonly ShaderCoverage[],
  leftOut: number,
  files: readonly FileCoverage[] = coverageByFile(shaders),
): CoverageTotals | undefined {
  if (shaders.length + leftOut === 0) return undefined;
  return { shaders: shaders.length, ...tallyShaders(shaders), lines: tallyFiles(files).lines, leftOut };
}
