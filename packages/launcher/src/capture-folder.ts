import { accessSync, constants, existsSync, mkdirSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { UserError } from "@vkstrata/registry";

const DEFAULT_PARENT = "vkstrata-out";

/** Makes sure that captures can be written to `chosen` or, without it, to a folder that no other run has. */
export function prepareCaptureFolder(chosen: string | undefined, program: string): string {
  const folder = resolve(chosen ?? DEFAULT_PARENT);
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return chosen === undefined ? createRunFolder(folder, program) : folder;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EEXIST" || code === "ENOTDIR" ? "a file is in the way" : message;
    throw new UserError(`Cannot write captures to ${folder}: ${cause}. Choose another folder with --out.`);
  }
}

export function listCaptures(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".vkstrata")) : [];
  return names.sort().map((name) => join(folder, name));
}

function createRunFolder(parent: string, program: string): string {
  const now = new Date();
  const localTime = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  const stamp = localTime.slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
  const stem = `${stamp}-${basename(program)
    .replace(/[^\w.+-]/g, "_")
    .slice(0, 64)}`;
  for (let attempt = 1; ; attempt++) {
    const folder = join(parent, attempt === 1 ? stem : `${stem}-${attempt}`);
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}
