import { mkdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { SILENT, withLock, type Progress } from "@vkstrata/builder";
import { userDataFolder } from "@vkstrata/launcher";
import { UserError } from "@vkstrata/registry";
import { jsonText, sha256, statOf } from "../files";
import { readReceipt, RECEIPT, STORE, type Receipt } from "./receipt";

export interface DestinationOptions {
  /** Such as `/usr/local`. By default the layers are for this user alone. */
  prefix?: string;
  /** Says where the user's folders are. By default that of this process. */
  env?: NodeJS.ProcessEnv;
  progress?: Progress;
  onWarning?: (message: string) => void;
}

/** `changed` was ours once, and `foreign` never. */
export type FileState = "absent" | "ours" | "changed" | "foreign";

/** It does not end in .json, so no loader reads half a manifest. */
const PARTIAL = ".vkstrata-partial";

export function dataFolderOf({ prefix, env = process.env }: DestinationOptions): string {
  if (prefix === "") throw new UserError("--prefix is empty. Name a folder, or leave the option out.");
  return prefix === undefined ? resolve(userDataFolder(env)) : resolve(prefix, "share");
}

/** A data folder and its receipt. A file enters the receipt before the disk, and leaves the disk first. */
export class Destination {
  readonly receipt: Receipt;

  private constructor(readonly dataFolder: string) {
    this.receipt = readReceipt(dataFolder);
  }

  /** Runs `work` while no other process changes the destination. */
  static async change<T>(options: DestinationOptions, work: (destination: Destination) => T): Promise<T> {
    const dataFolder = dataFolderOf(options);
    const store = join(dataFolder, STORE);
    const locks = join(store, ".locks");
    const folders = missingFolders(store);
    try {
      return await withLock(store, "write", options.progress ?? SILENT, () => {
        const destination = new Destination(dataFolder);
        destination.noteFolders(folders);
        try {
          return work(destination);
        } finally {
          folders.push(...destination.receipt.folders.map((folder) => destination.locate(folder)));
        }
      });
    } catch (error) {
      // The process that we waited for has tidied the lock's folder away.
      const { code, path = "" } = error as NodeJS.ErrnoException;
      if (code !== "ENOENT" || dirname(path) !== locks) throw explainRefusal(error);
    } finally {
      removeEmptyFolders([locks, store, ...folders]);
    }
    return Destination.change(options, work);
  }

  locate(path: string): string {
    return join(this.dataFolder, path);
  }

  /** Manifests come first, so that removing in this order leaves none without its library. */
  filesOf(layer: string): string[] {
    const paths = Object.keys(this.receipt.files).filter((path) => this.receipt.files[path]?.layer === layer);
    return paths.sort((a, b) => Number(isManifest(b)) - Number(isManifest(a)));
  }

  stateOf(path: string): FileState {
    const stats = statOf(this.locate(path), { follow: false });
    const known = this.receipt.files[path];
    if (!stats) return "absent";
    if (!known) return "foreign";
    return stats.isFile() && known.sha256.includes(sha256(readFileSync(this.locate(path)))) ? "ours" : "changed";
  }

  /** Announces a file. The receipt must be saved before the file is written. */
  claim(path: string, layer: string, content: string | Buffer): void {
    const earlier = this.receipt.files[path]?.sha256 ?? [];
    this.receipt.files[path] = { layer, sha256: [...new Set([...earlier, sha256(content)])] };
    this.noteFolders(missingFolders(dirname(this.locate(path))));
  }

  write(path: string, layer: string, content: string | Buffer): void {
    this.replace(path, content);
    this.receipt.files[path] = { layer, sha256: [sha256(content)] };
  }

  /** False if the file was kept, because it is no longer as it was written. */
  remove(path: string): boolean {
    rmSync(this.locate(path) + PARTIAL, { force: true });
    if (this.stateOf(path) === "changed") return false;
    rmSync(this.locate(path), { force: true });
    Reflect.deleteProperty(this.receipt.files, path);
    if (!isManifest(path)) removeEmptyFolders([dirname(this.locate(path))]);
    return true;
  }

  save(): void {
    if (Object.keys(this.receipt.layers).length > 0) this.replace(RECEIPT, jsonText(this.receipt));
    else for (const suffix of [PARTIAL, ""]) rmSync(this.locate(RECEIPT) + suffix, { force: true });
  }

  /** By renaming, so that a program that has the old library loaded is not disturbed. */
  private replace(path: string, content: string | Buffer): void {
    const target = this.locate(path);
    mkdirSync(dirname(target), { recursive: true });
    rmSync(target + PARTIAL, { force: true });
    writeFileSync(target + PARTIAL, content, { flag: "wx", flush: true });
    renameSync(target + PARTIAL, target);
  }

  private noteFolders(folders: string[]): void {
    const paths = folders.map((folder) => relative(this.dataFolder, folder));
    this.receipt.folders = [...new Set([...this.receipt.folders, ...paths])];
  }
}

export function isManifest(path: string): boolean {
  return path.endsWith(".json");
}

function missingFolders(folder: string): string[] {
  return statOf(folder, { follow: false }) ? [] : [folder, ...missingFolders(dirname(folder))];
}

function removeEmptyFolders(folders: string[]): void {
  for (const folder of folders.toSorted((a, b) => b.length - a.length)) {
    try {
      rmdirSync(folder);
    } catch {
      // It is gone, or something else lives there.
    }
  }
}

function explainRefusal(error: unknown): unknown {
  const { code, path } = error as NodeJS.ErrnoException;
  if (code === "EACCES" || code === "EPERM" || code === "EROFS") {
    return new UserError(`You may not write ${path}. Run this as the folder's owner, or choose another --prefix.`);
  }
  const blocked = code === "ENOTDIR" || code === "EEXIST";
  return blocked
    ? new UserError(`Cannot make ${path}: a file is in the way. Move it, or choose another --prefix.`)
    : error;
}
