import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Sanitizer } from "./paths";
import type { Target } from "./targets";

/** What the builder notes beside a project's output, so as to know later whether that output is current. */
interface Records {
  "generated.json": RegistryRecord & { inputs: string; outputs: string };
  /** Digests of registries; see ReleaseHistory. */
  "release.json": { generated: string; untold?: string };
  "built.json": BuildRecord;
  /** The command line and environment that the CMake tree was made with. */
  "cmake/strata-configuration.json": string[];
  "cmake/strata-inputs.json": InputsRecord;
}

/** The files as Ninja last saw them, by path. */
export interface InputsRecord {
  files: Record<string, { time: number; digest: string }>;
  finished: boolean;
}

export interface RegistryRecord {
  /** The folder that vk.xml was in. */
  registry: string;
  registryDigest: string;
}

export interface BuildRecord extends RegistryRecord {
  sanitize?: Sanitizer;
  /** None for this machine. */
  target?: Target;
  /** The digest of the project's sources, the runtime's and the generator. */
  sources: string;
  /** For a user's layer, the digests of what its config imported and its C++ included, by path from its folder. */
  reads?: Record<string, string>;
  /** Relative to the build folder. */
  products: string[];
}

/** A missing or damaged record only means that the work is done again. */
export function readRecord<Name extends keyof Records>(directory: string, name: Name): Records[Name] | undefined {
  try {
    return (JSON.parse(readFileSync(join(directory, name), "utf8")) as Records[Name] | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writeRecord<Name extends keyof Records>(directory: string, name: Name, record: Records[Name]): void {
  const path = join(directory, name);
  mkdirSync(join(path, ".."), { recursive: true });
  // Readers take no lock, so they must never see half a record.
  writeFileSync(`${path}.new`, `${JSON.stringify(record, null, 2)}\n`);
  renameSync(`${path}.new`, path);
}

export function removeRecord(directory: string, name: keyof Records): void {
  rmSync(join(directory, name), { force: true });
}
