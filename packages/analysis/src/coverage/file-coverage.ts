import { createHash } from "node:crypto";
import { escapeControls } from "../text/escape";
import type { CountedBlock, ShaderCoverage } from "./coverage-table";
import { type SourceRow, sourceRows } from "./source-rows";

/** How often a branch went its first way, and its second. */
export type Ways = [first: number, second: number];

export interface LineCoverage {
  count: number;
  branches: Ways[];
}

/** A source file, with the counts of all the shaders that were compiled from it. */
export interface FileCoverage {
  /** Printable, and different for each file. */
  name: string;
  /** Empty if no module holds the text. */
  rows: SourceRow[];
  /** Those that have code. */
  lines: Map<number, LineCoverage>;
}

interface Source {
  rows: SourceRow[];
  digest: string;
}

export function waysOf({ count, taken }: CountedBlock): Ways {
  // The two counters are not read at one instant.
  return [taken, Math.max(count - taken, 0)];
}

/** Files are the same if both their names and their texts are. They come in the order of their names. */
export function coverageByFile(shaders: readonly ShaderCoverage[]): FileCoverage[] {
  const byName = new Map<string, Map<string, FileCoverage>>();
  const parsed = new Map<string, Map<string, Source>>();
  for (const shader of shaders) {
    const sources = sourcesOf(shader, parsed);
    for (const [index, lines] of linesOf(shader)) {
      const given = shader.files[index]?.name ?? "";
      const { rows, digest } = sources.get(index) ?? { rows: [], digest: "no-text" };
      const name = escapeControls(given).trim() || `shader-${shader.hash}`;
      const versions = entryAt(byName, name, () => new Map<string, FileCoverage>());
      const file = entryAt(versions, digest, (): FileCoverage => ({ name, rows, lines: new Map() }));
      for (const [line, counts] of lines) addLine(lineAt(file.lines, line), counts);
    }
  }
  const files = [...byName.values()].flatMap((versions) =>
    [...versions].map(([digest, file]) =>
      versions.size > 1 ? { ...file, name: `${file.name}#${digest.slice(0, 12)}` } : file,
    ),
  );
  return files.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Whether any block has a place in a file. */
export function hasLines(shader: ShaderCoverage): boolean {
  return shader.blocks.some((block) => placesOf(shader, block).length > 0);
}

export function placesOf({ files }: ShaderCoverage, { lines, branch }: CountedBlock): CountedBlock["lines"] {
  return (branch ? [...lines, branch] : lines).filter(({ file, line }) => line > 0 && file < files.length);
}

/** By the index of the file, then by line. */
function linesOf(shader: ShaderCoverage): Map<number, Map<number, LineCoverage>> {
  const files = new Map<number, Map<number, LineCoverage>>();
  for (const block of shader.blocks) {
    for (const place of placesOf(shader, block)) {
      const lines = entryAt(files, place.file, () => new Map<number, LineCoverage>());
      const line = lineAt(lines, place.line);
      // A sum would count one pass over `a ? b : c` three times.
      line.count = Math.max(line.count, block.count);
      if (place === block.branch) line.branches.push(waysOf(block));
    }
  }
  return files;
}

function addLine(sum: LineCoverage, { count, branches }: LineCoverage): void {
  sum.count += count;
  branches.forEach(([first, second], index) => {
    const [firstSoFar, secondSoFar] = sum.branches[index] ?? [0, 0];
    sum.branches[index] = [firstSoFar + first, secondSoFar + second];
  });
}

/** By the index of the file. Preprocessed text also holds the lines of the files that it included. */
function sourcesOf({ files }: ShaderCoverage, parsed: Map<string, Map<string, Source>>): Map<number, Source> {
  const partsOf = ({ name, text }: (typeof files)[number]): Map<string, Source> =>
    entryAt(parsed, `${name}\0${text}`, () => splitByFile(name, text));
  const parts = files.map(partsOf);
  const included = new Map(parts.flatMap((sources) => [...sources]));
  return new Map(
    files.flatMap(({ name }, index) => {
      const source = parts[index]?.get(name) ?? included.get(name);
      return source ? [[index, source] as const] : [];
    }),
  );
}

function splitByFile(name: string, text: string): Map<string, Source> {
  const byFile = new Map<string, SourceRow[]>();
  for (const row of sourceRows(text)) entryAt(byFile, row.file ?? name, () => []).push(row);
  return new Map([...byFile].map(([file, rows]) => [file, { rows, digest: digestOf(rows) }]));
}

function digestOf(rows: readonly SourceRow[]): string {
  return createHash("sha256")
    .update(rows.map(({ text }) => text).join("\n"))
    .digest("hex");
}

function lineAt(lines: Map<number, LineCoverage>, line: number): LineCoverage {
  return entryAt(lines, line, () => ({ count: 0, branches: [] }));
}

function entryAt<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}
