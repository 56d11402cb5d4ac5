import { closeSync, openSync, readSync } from "node:fs";
import { decodeText } from "@vkstrata/registry";
import { readInput } from "../inputs";
import { printable } from "../printable";
import type { ValidUsageTable } from "../types";

const MAX_MEGABYTES = 128;
/** Khronos writes the release at the very start. */
const HEAD_BYTES = 4096;

/** Checks now that the file is of this release, and reads the rest of it on the first call of the result. */
export function validUsageGetter(
  path: string | undefined,
  release: string,
  onWarning: (message: string) => void,
): () => ValidUsageTable | null {
  if (path === undefined) return () => null;
  const problem = findMismatch(path, release);
  if (problem) {
    onWarning(`${path}:1: ignored, as ${printable(problem)}`);
    return () => null;
  }
  let table: ValidUsageTable | undefined;
  return () => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- most loads never come here, and spare zod
    const { parseValidUsage } = require("./parse") as typeof import("./parse");
    return (table ??= parseValidUsage(readInput(path, MAX_MEGABYTES)));
  };
}

function findMismatch(path: string, release: string): string | undefined {
  let head: string;
  try {
    head = readHead(path);
  } catch (error) {
    return `it cannot be read (${(error as NodeJS.ErrnoException).code})`;
  }
  const version = /"api version"\s*:\s*"([^"]*)"/.exec(head)?.[1];
  if (version === undefined) return 'it does not start with the "api version" that it is for';
  return version === release ? undefined : `it is of release ${version} and vk.xml is of ${release}`;
}

function readHead(path: string): string {
  const file = openSync(path, "r");
  try {
    const head = Buffer.alloc(HEAD_BYTES);
    return decodeText(head.subarray(0, readSync(file, head)));
  } finally {
    closeSync(file);
  }
}
