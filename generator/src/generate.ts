import { rmSync } from "node:fs";
import { join, normalize } from "node:path";
import { UserError } from "@vkstrata/registry";
import type { Emitter, EmitterInput } from "./emitter";
import { isOutputPath, readLedger, writeIfChanged, writeLedger } from "./output-folder";
import type { Project } from "./project";

export interface GenerateOptions {
  /** The name of the one emitter to run. The files of the others stay as they are. */
  only?: string | undefined;
}

/** Sorted paths, relative to the output folder. */
export interface GenerateResult {
  written: string[];
  unchanged: string[];
  removed: string[];
}

interface EmittedFile {
  emitter: string;
  text: string;
}

/** Runs a project's emitters, writes the files that changed and removes those that are no longer emitted. */
export function generate(
  project: Project,
  input: EmitterInput,
  outputDirectory: string,
  { only }: GenerateOptions = {},
): GenerateResult {
  // Every emitter runs before the first write, so that one that fails leaves the folder as it was.
  const files = emitAll(selectEmitters(project, only), input);
  const ledger = readLedger(outputDirectory);
  const result: GenerateResult = { written: [], unchanged: [], removed: [] };

  for (const [path, emitter] of ledger) {
    if (files.has(path) || (only !== undefined && emitter !== only)) continue;
    rmSync(join(outputDirectory, path), { force: true });
    ledger.delete(path);
    result.removed.push(path);
  }
  // The ledger goes first: after an interruption it may list too much, but never too little.
  for (const [path, { emitter }] of files) ledger.set(path, emitter);
  writeLedger(outputDirectory, ledger);
  for (const [path, { text }] of files) {
    (writeIfChanged(join(outputDirectory, path), text) ? result.written : result.unchanged).push(path);
  }
  return { written: result.written.sort(), unchanged: result.unchanged.sort(), removed: result.removed.sort() };
}

function selectEmitters({ name, emitters }: Project, only: string | undefined): Emitter[] {
  if (only === undefined) return emitters;
  const selected = emitters.filter((emitter) => emitter.name === only);
  if (selected.length > 0) return selected;
  const names = emitters.map((emitter) => emitter.name).join(", ");
  throw new UserError(`${name} has no emitter named ${JSON.stringify(only)}. Its emitters are: ${names}.`);
}

function emitAll(emitters: Emitter[], input: EmitterInput): Map<string, EmittedFile> {
  const files = new Map<string, EmittedFile>();
  for (const emitter of emitters) {
    for (const { path, text } of emitter.emit(input)) {
      const problem = `The emitter ${emitter.name} writes ${JSON.stringify(path)}`;
      if (!isOutputPath(path)) throw new UserError(`${problem}. Give a file's path inside the generated folder.`);
      const earlier = files.get(normalize(path));
      if (earlier) throw new UserError(`${problem}, and so does ${earlier.emitter}. Give each file its own path.`);
      files.set(normalize(path), { emitter: emitter.name, text });
    }
  }
  return files;
}
