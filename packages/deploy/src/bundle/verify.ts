import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText, UserError } from "@vkstrata/registry";
import { sha256, statOf } from "../files";
import { HASH_FILE, SUMS_FILE } from "./layout";
import { formatSums, readSums } from "./sums";

export interface BundleProblem {
  /** In the bundle. */
  path: string;
  message: string;
}

export interface Verification {
  /** The content hash of the bundle that its list of files describes. */
  hash: string;
  files: number;
  /** Empty if the folder is exactly that bundle. */
  problems: BundleProblem[];
}

const MAX_TEXT_BYTES = 1024 ** 2;

/** `expected` is a content hash, or at least its first 12 digits. */
export function verifyBundle(folder: string, expected?: string): Verification {
  if (expected !== undefined && !/^[\da-f]{12,64}$/i.test(expected.trim())) {
    throw new UserError(`--expect takes 12 to 64 hexadecimal digits, and not ${JSON.stringify(expected)}.`);
  }
  if (!statOf(join(folder, SUMS_FILE))) {
    throw new UserError(
      `${folder} is not a bundle: it has no ${SUMS_FILE}. Give the folder that vkstrata bundle wrote.`,
    );
  }
  const sums = readSums(join(folder, SUMS_FILE));
  const hash = sha256(formatSums(sums));
  const problems: BundleProblem[] = [];
  const add = (path: string, message: string | undefined): void => {
    if (message) problems.push({ path, message });
  };

  if (!statOf(join(folder, HASH_FILE))) add(HASH_FILE, "is missing");
  else if (readSums(join(folder, HASH_FILE)).get(SUMS_FILE) !== hash) add(SUMS_FILE, `does not match ${HASH_FILE}`);
  if (expected && !hash.startsWith(expected.trim().toLowerCase())) {
    add(SUMS_FILE, `is that of the bundle ${hash}, and not of ${expected}`);
  }
  for (const [path, sum] of sums) add(path, compare(join(folder, path), sum));
  // The loader would read a manifest that was added.
  for (const path of findStrangers(folder, "", [...sums.keys(), SUMS_FILE, HASH_FILE]))
    add(path, "does not belong to the bundle");
  return { hash, files: sums.size, problems };
}

function compare(file: string, sum: string): string | undefined {
  const stats = statOf(file);
  if (!stats) return "is missing";
  if (!stats.isFile()) return "is not a file";
  const content = readFileSync(file);
  if (sha256(content) === sum) return undefined;
  const text = content.length <= MAX_TEXT_BYTES ? decodeText(content) : "";
  const isResaved = [text, text.replaceAll("\n", "\r\n")].some((each) => sha256(each) === sum);
  return isResaved ? "has other line endings or another encoding: copy it as a binary file" : "has changed";
}

/** A strange folder is named once, and not entered. */
function findStrangers(folder: string, inside: string, known: string[]): string[] {
  return readdirSync(join(folder, inside))
    .sort()
    .flatMap((name) => {
      const path = inside + name;
      if (known.includes(path)) return [];
      const isOurFolder =
        known.some((each) => each.startsWith(`${path}/`)) && statOf(join(folder, path))?.isDirectory();
      return isOurFolder ? findStrangers(folder, `${path}/`, known) : [path];
    });
}
