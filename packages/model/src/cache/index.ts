import { randomUUID } from "node:crypto";
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { cacheDirectory } from "@vkstrata/registry";
import { expand, type ExpandedModel } from "../compact/expand";
import type { Inputs, LoadedModel } from "../inputs";
import { decode, encode } from "./codec";
import { cacheKey } from "./key";

const MAX_FILES = 8;
/** Finished files, and those that a killed writer left. The folder may hold others' files too. */
const OUR_FILES = /^model-[\da-f]{32}\.cache(\.[\da-f-]{36})?$/;

/** The cache only ever saves time: whatever goes wrong with it, the model is built as if there were none. */
export function throughCache(inputs: Inputs, build: (inputs: Inputs) => LoadedModel): ExpandedModel {
  const path = attempt(() => join(cacheDirectory(), `model-${cacheKey(inputs)}.cache`));
  if (path === undefined) return expand(build(inputs));
  const cached = attempt(() => decode(readFileSync(path)));
  if (cached) {
    attempt(() => utimesSync(path, new Date(), new Date()));
    return cached;
  }
  const built = build(inputs);
  attempt(() => write(path, built));
  return expand(built);
}

function write(path: string, built: LoadedModel): void {
  const directory = dirname(path);
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  // Readers and other writers see a whole file or none.
  const unfinished = `${path}.${randomUUID()}`;
  try {
    const file = openSync(unfinished, "w");
    try {
      encode(built, (bytes) => writeFileSync(file, bytes));
    } finally {
      closeSync(file);
    }
    renameSync(unfinished, path);
  } finally {
    rmSync(unfinished, { force: true });
  }
  evictLeastRecentlyUsed(directory);
}

function evictLeastRecentlyUsed(directory: string): void {
  const files = readdirSync(directory)
    .filter((name) => OUR_FILES.test(name))
    .map((name) => join(directory, name))
    .map((path) => ({ path, used: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
  for (const { path } of files.sort((a, b) => b.used - a.used).slice(MAX_FILES)) rmSync(path, { force: true });
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
