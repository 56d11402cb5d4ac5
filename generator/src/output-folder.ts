import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, normalize, sep } from "node:path";
import { UserError } from "@vkstrata/registry";

/** Records which emitter wrote each file. Only files that it lists are ever removed. */
const LEDGER = ".generated.json";

/** The emitter of each file, by relative path. */
export type Ledger = Map<string, string>;

/** Whether an emitter may write to this relative path. */
export function isOutputPath(path: string): boolean {
  const normal = normalize(path);
  return !isAbsolute(normal) && !normal.endsWith(sep) && ![".", "..", LEDGER].includes(normal.split(sep)[0] ?? ".");
}

export function readLedger(directory: string): Ledger {
  try {
    const entries = Object.entries(
      JSON.parse(readFileSync(join(directory, LEDGER), "utf8")) as Record<string, unknown>,
    );
    return new Map(entries.filter(([path]) => isOutputPath(path)).map(([path, emitter]) => [path, String(emitter)]));
  } catch {
    // Without a readable ledger no file is known to be ours, so none is removed.
    return new Map();
  }
}

export function writeLedger(directory: string, ledger: Ledger): void {
  const entries = [...ledger].sort(([a], [b]) => (a < b ? -1 : 1));
  writeIfChanged(join(directory, LEDGER), `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`);
}

/** Returns whether it wrote. An unchanged file keeps its time stamp, so that nothing is compiled again. */
export function writeIfChanged(file: string, text: string): boolean {
  try {
    if (existsSync(file) && readFileSync(file).equals(Buffer.from(text))) return false;
    mkdirSync(dirname(file), { recursive: true });
    // A compiler that runs meanwhile sees the old file or the new one, never half of it.
    const temporary = `${file}.${process.pid}.tmp`;
    try {
      writeFileSync(temporary, text);
      renameSync(temporary, file);
    } finally {
      rmSync(temporary, { force: true });
    }
    return true;
  } catch (error) {
    const advice = "Check that the build folder is writable and has room";
    throw new UserError(`Cannot write ${file} (${(error as Error).message}). ${advice}.`, { cause: error });
  }
}
