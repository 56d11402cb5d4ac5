import { randomUUID } from "node:crypto";
import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { findRegistry, UserError, type RegistryLocation } from "@vkstrata/registry";
import { registryDigest } from "./digests";
import type { Progress } from "./progress";
import { readRecord, writeRecord } from "./records";

/** Beside the projects of a build folder. It holds a folder for each registry, named by its digest. */
const COPIES = ".registries";
/** In place of a digest, for a layer that was first generated from another registry than the installed one. */
export const INSTALLED = "installed";

/** SPIR-V's grammar has releases of its own. */
export function releaseDigest(registry: RegistryLocation): string {
  return registryDigest({ ...registry, spirvGrammar: undefined });
}

/**
 * Remembers, for each layer, the registry whose differences from today's the user has yet to hear of. It keeps a copy
 * of that registry, since an update of the system overwrites the original.
 */
export class ReleaseHistory {
  private ownDigest?: string;
  private hasReminded = false;

  constructor(private readonly registry: RegistryLocation) {}

  get digest(): string {
    return (this.ownDigest ??= releaseDigest(this.registry));
  }

  /** The folder of the copy to compare with, or INSTALLED. Undefined if there is no news. */
  baseline(workDirectory: string): string | undefined {
    const untold = this.untold(workDirectory);
    return untold === undefined || untold === INSTALLED ? untold : join(dirname(workDirectory), COPIES, untold);
  }

  /** The layer was generated and the user has heard the news. */
  noteTold(workDirectory: string): void {
    this.note(workDirectory, undefined);
  }

  /** The layer was generated without a word, so the news stays for later. */
  noteUntold(workDirectory: string, progress: Progress): void {
    const last = readRecord(workDirectory, "release.json")?.generated;
    this.note(workDirectory, this.untold(workDirectory));
    if (last === undefined || last === this.digest || this.hasReminded) return;
    this.hasReminded = true;
    progress.log(
      "The registry has changed. `vkstrata gen` on it and this build folder tells what that does to layers.",
    );
  }

  private untold(workDirectory: string): string | undefined {
    const { generated, untold } = readRecord(workDirectory, "release.json") ?? {};
    if (typeof generated !== "string") return findInstalled()?.vkXml === this.registry.vkXml ? undefined : INSTALLED;
    if (generated === this.digest) return untold;
    return untold === undefined || untold === INSTALLED || untold === this.digest ? generated : untold;
  }

  private note(workDirectory: string, untold: string | undefined): void {
    const last = readRecord(workDirectory, "release.json");
    const output = dirname(workDirectory);
    if (last?.generated !== this.digest || last.untold !== untold) {
      // The record goes first, so that another process does not take the copy for unused.
      writeRecord(workDirectory, "release.json", { generated: this.digest, untold });
      removeUnusedCopies(output);
    }
    this.keepCopy(join(output, COPIES));
  }

  private keepCopy(copies: string): void {
    const copy = join(copies, this.digest);
    if (existsSync(copy)) return;
    const { vkXml, videoXml, validUsage } = this.registry;
    const draft = join(copies, `.${randomUUID()}`);
    mkdirSync(draft, { recursive: true });
    try {
      const files = { "vk.xml": vkXml, "video.xml": videoXml, "validusage.json": validUsage };
      for (const [name, file] of Object.entries(files)) {
        if (file) copyFileSync(file, join(draft, name), constants.COPYFILE_FICLONE);
      }
      renameSync(draft, copy);
    } catch (error) {
      // Another process may have made the same copy meanwhile.
      if (!existsSync(copy)) throw error;
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
}

function removeUnusedCopies(output: string): void {
  const copies = join(output, COPIES);
  const digests = existsSync(copies) ? readdirSync(copies).filter((name) => !name.startsWith(".")) : [];
  const records = readdirSync(output).map((name) => readRecord(join(output, name), "release.json"));
  for (const digest of digests) {
    if (records.some((record) => record?.generated === digest || record?.untold === digest)) continue;
    rmSync(join(copies, digest), { recursive: true, force: true });
  }
}

/** The registry that applies without VKSTRATA_REGISTRY, if the machine has one. */
export function findInstalled(): RegistryLocation | undefined {
  const chosen = process.env.VKSTRATA_REGISTRY;
  delete process.env.VKSTRATA_REGISTRY;
  try {
    return findRegistry();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  } finally {
    if (chosen !== undefined) process.env.VKSTRATA_REGISTRY = chosen;
  }
}
