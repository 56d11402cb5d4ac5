import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "@vkstrata/registry";
import { fileError } from "./file-error";
import { CAPTURE_EXTENSION } from "./schema";

/**
 * The captures at `path`: the file itself, whatever its name, or the `.vkstrata` files at any depth in the folder, in
 * the order of their names, with numbers by value. Links to folders are not followed.
 */
export function findCaptures(path: string): string[] {
  let captures: string[];
  try {
    captures = statSync(path).isDirectory() ? searchFolder(path) : [path];
  } catch (error) {
    throw fileError(error, "read", (error as NodeJS.ErrnoException).path ?? path);
  }
  if (captures.length > 0) return captures;
  throw new UserError(
    `${path} holds no ${CAPTURE_EXTENSION} file. Make one with: vkstrata run --layers timeline --out DIR -- PROGRAM`,
  );
}

function searchFolder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .map((entry) => ({ entry, key: sortKey(entry.name) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .flatMap(({ entry }) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return searchFolder(path);
      return entry.name.toLowerCase().endsWith(CAPTURE_EXTENSION) && statSync(path).isFile() ? [path] : [];
    });
}

/** Puts `app-9` before `app-9-2` and `app-10`, in any locale. */
function sortKey(name: string): string {
  const stem = name.replace(/\.[^.]*$/, "");
  return `${stem.replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${name}`;
}
