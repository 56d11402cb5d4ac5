import { execFile } from "node:child_process";
import { resolve, sep } from "node:path";
import { promisify } from "node:util";

/** Hundreds of files that change only with the system, and would slow the start of every program. */
const SYSTEM_HEADER = /^\/usr\/(lib\w*|([^/]+\/)?include)\//;

/** What the compiler told Ninja that it read for a CMake tree, but for the system's headers and those in some folders. */
export async function includedFiles(tree: string, ignoredFolders: string[]): Promise<string[]> {
  const { stdout } = await promisify(execFile)("ninja", ["-C", tree, "-t", "deps"], { maxBuffer: Infinity });
  const paths = new Set([...stdout.matchAll(/^ {4}(.+)/gm)].map(([, path = ""]) => resolve(tree, path)));
  return [...paths]
    .filter((path) => !SYSTEM_HEADER.test(path) && !ignoredFolders.some((folder) => path.startsWith(folder + sep)))
    .sort();
}
