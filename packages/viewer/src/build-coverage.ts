import {
  clip,
  coverageByFile,
  type CoverageTable,
  type FileCoverage,
  placesOf,
  rowsByLine,
  type ShaderCoverage,
  tallyFiles,
  tallyShaders,
  totalCoverage,
  waysOf,
} from "@vkstrata/analysis";
import { counted, describeMissingShaders, formatCount } from "@vkstrata/analysis/wording";
import type { CoverageListing, CoverageReport, CoverageRow } from "./model";

const MAX_LINE_LENGTH = 400;
const MAX_LISTINGS = 5000;
const MAX_BRANCHES_IN_ROW = 16;

/** `maxRows` is for all listings together. One that does not fit keeps only its tallies. */
export function buildCoverage(table: CoverageTable, maxRows: number): CoverageReport | undefined {
  const shaders = table.shaders();
  const files = coverageByFile(shaders);
  const totals = totalCoverage(shaders, table.missingHashes().length, files);
  if (!totals) return undefined;

  const all = [...files.map(listFile), ...shaders.filter((shader) => !hasSource(shader)).map(listBlocks)];
  const listings = all.slice(0, MAX_LISTINGS);
  let room = maxRows;
  for (const listing of listings) {
    if (listing.rows.length <= room) room -= listing.rows.length;
    else listing.rows = [];
  }
  const cut = all.length - listings.filter(({ rows }) => rows.length > 0).length;
  const leftOut = describeMissingShaders(totals.leftOut);
  if (cut > 0) {
    leftOut.push(
      `The report has room for ${formatCount(maxRows)} lines and blocks, and leaves out those of ${counted(cut, "listing")}. vkstrata export --format lcov has every line.`,
    );
  }
  return { totals, listings, leftOut };
}

function hasSource(shader: ShaderCoverage): boolean {
  const hasText = shader.files.some(({ text }) => text !== "");
  return shader.blocks.length === 0 || (hasText && shader.blocks.some((block) => placesOf(shader, block).length > 0));
}

function listFile(file: FileCoverage): CoverageListing {
  const countsAt = (line: number): Partial<CoverageRow> => {
    const counts = file.lines.get(line);
    return counts ? { count: counts.count, branches: counts.branches.slice(0, MAX_BRANCHES_IN_ROW) } : {};
  };
  const byLine = rowsByLine(file.rows);
  const rows = file.rows.map((row) => ({
    number: row.line || undefined,
    text: clip(row.text, MAX_LINE_LENGTH),
    ...(byLine.get(row.line) === row && countsAt(row.line)),
  }));
  const withoutText = [...file.lines.keys()]
    .filter((line) => !byLine.has(line))
    .sort((a, b) => a - b)
    .map((line) => ({ number: line, text: "", ...countsAt(line) }));
  return { name: file.name, unit: "Line", tallies: tallyFiles([file]), rows: [...rows, ...withoutText] };
}

function listBlocks(shader: ShaderCoverage): CoverageListing {
  const rows = shader.blocks.map((block, index) => {
    const [place] = placesOf(shader, block);
    const text = place ? clip(`${shader.files[place.file]?.name}:${place.line}`, MAX_LINE_LENGTH) : "";
    return { number: index, text, count: block.count, branches: block.branch ? [waysOf(block)] : [] };
  });
  const name = `${shader.stage} shader ${shader.hash}, ${shader.entryPoint} (no source)`;
  return { name, unit: "Block", tallies: tallyShaders([shader]), rows };
}
