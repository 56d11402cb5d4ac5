import { coverageByFile, type FileCoverage, hasLines } from "../coverage/file-coverage";
import { readCoverage } from "../coverage/read-coverage";
import { tallyFiles } from "../coverage/tally";
import type { InputOptions } from "../read-captures";
import { describeMissingShaders } from "../text/describe-coverage";
import { counted } from "../text/words";

const MAX_NAMED_SHADERS = 5;

/** One tracefile for all the captures, with a section for each source file. */
export async function* toLcov(files: readonly string[], options: InputOptions): AsyncGenerator<string, void> {
  const table = await readCoverage(files, options);
  const shaders = table.shaders();
  const warnings = describeMissingShaders(table.missingHashes().length);
  const unplaced = shaders.filter((shader) => !hasLines(shader)).map(({ hash }) => hash);
  if (unplaced.length > 0) {
    const named = unplaced.slice(0, MAX_NAMED_SHADERS).join(", ") + (unplaced.length > MAX_NAMED_SHADERS ? ", …" : "");
    warnings.push(
      `LCOV leaves out ${counted(unplaced.length, "shader")} without source lines (${named}). Compile with -g, or see the blocks in vkstrata report.`,
    );
  }
  if (shaders.length === 0) warnings.push("There is no coverage to export. Turn it on in the shader-check layer.");
  for (const warning of warnings) options.onWarning?.(warning);
  for (const file of coverageByFile(shaders)) yield section(file);
}

function section(file: FileCoverage): string {
  const lines = [...file.lines].sort(([a], [b]) => a - b);
  const tallies = tallyFiles([file]);
  // A BigInt never prints with an exponent. A dash stands for a branch that was never reached.
  const branches = lines.flatMap(([line, { branches }]) =>
    branches.flatMap((ways, branch) =>
      ways.map((count, way) => `BRDA:${line},${branch},${way},${ways[0] + ways[1] > 0 ? BigInt(count) : "-"}`),
    ),
  );
  return [
    "TN:",
    `SF:${file.name}`,
    ...branches,
    `BRF:${tallies.ways.total}`,
    `BRH:${tallies.ways.hit}`,
    ...lines.map(([line, { count }]) => `DA:${line},${BigInt(count)}`),
    `LF:${tallies.lines.total}`,
    `LH:${tallies.lines.hit}`,
    "end_of_record\n",
  ].join("\n");
}
