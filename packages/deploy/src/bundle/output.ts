import { mkdirSync, mkdtempSync, readdirSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UserError } from "@vkstrata/registry";
import { statOf } from "../files";
import { HASH_FILE, OVERRIDE_FILE, type BundleFiles } from "./layout";
import { verifyBundle } from "./verify";

/** The folder's real path, if writing a bundle there loses nothing: it is new, empty, or an untouched bundle. */
export function checkOutput(given: string): string {
  // As given, "file/" and "absent/../folder" would not be found, and would then be replaced.
  const absolute = resolve(given);
  const stats = statOf(absolute);
  const folder = stats ? realpathSync(absolute) : absolute;
  const refuse = (why: string): never => {
    throw new UserError(`${folder} ${why}. Nothing was changed. Choose another --out.`);
  };
  if (`${process.cwd()}/`.startsWith(`${folder}/`)) refuse("holds the working folder");
  if (!stats) return folder;
  if (!stats.isDirectory()) refuse("is a file");
  if (readdirSync(folder).length === 0) return folder;
  if (![HASH_FILE, OVERRIDE_FILE].every((path) => statOf(join(folder, path)))) refuse("is neither empty nor a bundle");
  const [problem] = verifyBundle(folder).problems;
  return problem ? refuse(`is a bundle in which ${problem.path} ${problem.message}`) : folder;
}

/** Writes beside the folder and then renames, so that the folder never holds half a bundle. */
export function writeOutput(given: string, files: BundleFiles, executable: string): string {
  const folder = checkOutput(given);
  mkdirSync(dirname(folder), { recursive: true });
  const work = mkdtempSync(join(dirname(folder), `.${basename(folder)}-`));
  const [fresh, old] = [join(work, "new"), join(work, "old")];
  try {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(fresh, path)), { recursive: true });
      writeFileSync(join(fresh, path), content, { mode: path === executable ? 0o777 : 0o666 });
    }
    if (statOf(folder)) renameSync(folder, old);
    renameSync(fresh, folder);
  } finally {
    if (statOf(old) && !statOf(folder)) renameSync(old, folder);
    rmSync(work, { recursive: true, force: true });
  }
  return folder;
}
