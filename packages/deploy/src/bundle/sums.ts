import { readText, UserError } from "@vkstrata/registry";
import { sha256, statOf } from "../files";
import { HASH_FILE, SUMS_FILE, type BundleFiles } from "./layout";

const MAX_BYTES = 1024 ** 2;

/** SHA-256 in lower-case hexadecimal, by path. */
export type Sums = Map<string, string>;

/** As `sha256sum` prints them, sorted so that the same files give the same text. */
export function formatSums(sums: Sums): string {
  return [...sums.keys()]
    .sort()
    .map((path) => `${sums.get(path)}  ${path}\n`)
    .join("");
}

export function sumFiles(files: BundleFiles): { files: BundleFiles; hash: string } {
  const text = formatSums(new Map(Object.entries(files).map(([path, content]) => [path, sha256(content)])));
  const hash = sha256(text);
  return { files: { [SUMS_FILE]: text, [HASH_FILE]: formatSums(new Map([[SUMS_FILE, hash]])) }, hash };
}

export function readSums(file: string): Sums {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size > MAX_BYTES) {
    throw new UserError(`${file} is not a file of at most 1 MiB. Copy the bundle again.`);
  }
  const sums: Sums = new Map();
  for (const [index, line] of readText(file).split("\n").entries()) {
    const text = line.trim();
    if (text === "" || text.startsWith("#")) continue;
    const [, hash, written] = /^([\da-f]{64})\s+\*?(\S.*)$/i.exec(text) ?? [];
    const path = written?.replaceAll("\\", "/").replace(/^\.\//, "");
    if (!hash || !path || path.startsWith("/") || path.split("/").includes("..") || sums.has(path)) {
      throw new UserError(
        `${file}, line ${index + 1}: expected a SHA-256 hash and a new path in the bundle. Copy the bundle again.`,
      );
    }
    sums.set(path, hash.toLowerCase());
  }
  return sums;
}
