import { readFileSync, statSync } from "node:fs";
import { UserError, type Supplement } from "@vkstrata/registry";
import type { CompactModel } from "./compact/types";

/** Ten times the vk.xml of release 1.4.359. */
export const MAX_XML_MEGABYTES = 32;

export interface InputFile {
  path: string;
  bytes: Buffer;
}

/** All that a model is built from. */
export interface Inputs {
  vkXml: InputFile;
  videoXml: InputFile | undefined;
  supplements: readonly Supplement[];
}

/** All that comes of the inputs, and so all that the cache keeps. */
export interface LoadedModel {
  model: CompactModel;
  warnings: string[];
}

export function readInput(path: string, maxMegabytes: number): InputFile {
  try {
    if (statSync(path).size <= maxMegabytes * 2 ** 20) return { path, bytes: readFileSync(path) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new UserError(`${path}: cannot be read (${code}). Check that it exists and that you may read it.`);
  }
  throw new UserError(`${path}: larger than the limit of ${maxMegabytes} MB. Check that it is the right file.`);
}
