import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { UserError } from "@vkstrata/registry";
import { digest, fileDigest, generatorDigest, listFiles, sourceDigest, sourceFiles, statIfPossible } from "./digests";
import { withLock, type LockMode } from "./lock";
import { productGlobs, type BuildPaths } from "./paths";
import type { Progress } from "./progress";
import { RUNTIME, RUNTIME_DIRECTORY, type ProjectFolder } from "./projects";
import { readRecord, type BuildRecord } from "./records";
import type { Target } from "./targets";

/** A build folder, and what is known about its contents without loading the model or the generator. */
export class Site {
  private digests = new Map<string, string>();

  /** None for this machine. A folder keeps the target of its first build. */
  readonly target?: Target;

  constructor(
    readonly paths: BuildPaths,
    target?: Target,
  ) {
    const runtime = this.runtimeRecord();
    if (target && runtime && runtime.target !== target) {
      throw new UserError(
        `${paths.root} holds a build for ${runtime.target ?? "this machine"}. Choose another --build-dir for ${target}.`,
      );
    }
    this.target = target ?? runtime?.target;
  }

  get runtimeWorkDirectory(): string {
    return join(this.paths.root, RUNTIME);
  }

  /** Runs `work` with a lock on a project's work directory, and says what to do if that cannot be written. */
  async withLock<T>(directory: string, mode: LockMode, progress: Progress, work: () => T | Promise<T>): Promise<T> {
    const attempt = { isLocked: false };
    try {
      return await withLock(directory, mode, progress, () => {
        attempt.isLocked = true;
        return work();
      });
    } catch (error) {
      if (attempt.isLocked) throw error;
      const advice =
        dirname(directory) === this.paths.root
          ? "Make it writable, or choose another with --build-dir or VKSTRATA_BUILD_DIR."
          : "A layer of yours is built in its own folder: make that writable, or use a copy of it.";
      throw new UserError(`Cannot write to ${dirname(directory)} (${(error as Error).message}). ${advice}`, {
        cause: error,
      });
    }
  }

  runtimeRecord(): BuildRecord | undefined {
    return readRecord(this.runtimeWorkDirectory, "built.json");
  }

  outputDirectory(folder: ProjectFolder): string {
    return folder.builtIn ? this.paths.root : join(folder.directory, "build", this.target ?? "");
  }

  /** Changes whenever the project's generated code or products might, the registry aside. */
  sourcesDigest(folder: ProjectFolder): string {
    const sources = [RUNTIME_DIRECTORY, folder.directory].map((directory) => this.once(directory, sourceDigest));
    return digest([this.once("", generatorDigest), ...sources]);
  }

  /** For a record's `reads`. A file is digested once, so one that changes during a build shows at the next. */
  readsOf(folder: ProjectFolder, files: string[]): Record<string, string> {
    return Object.fromEntries(files.map((file) => [relative(folder.directory, file), this.once(file, fileDigest)]));
  }

  /** The same for files that are known only once a build is over. One that was saved during it matches no content. */
  readsSince(startMs: number, folder: ProjectFolder, files: string[]): Record<string, string> {
    const digestUnlessSaved = (file: string): string => {
      const savedMs = statIfPossible(file)?.mtimeMs ?? 0;
      return savedMs > startMs && savedMs <= Date.now() ? "unknown" : fileDigest(file);
    };
    for (const file of files) this.once(file, digestUnlessSaved);
    return this.readsOf(folder, files);
  }

  /** Whether a build was made from today's sources, inside the project's folder and outside it. */
  hasSameSources(folder: ProjectFolder, { sources, reads = {} }: BuildRecord): boolean {
    const now = this.readsOf(
      folder,
      Object.keys(reads).map((path) => resolve(folder.directory, path)),
    );
    return sources === this.sourcesDigest(folder) && isDeepStrictEqual(now, reads);
  }

  /** The files that compiling a project may read, system headers and libraries aside. */
  compilerInputs(folder: ProjectFolder, generated: string): string[] {
    const own = [...sourceFiles(folder.directory), ...listFiles(generated)];
    if (folder.directory === RUNTIME_DIRECTORY) return own;
    const libraries = findProducts(this.paths.root, RUNTIME).map((product) => join(this.paths.root, product));
    return [...own, ...sourceFiles(RUNTIME_DIRECTORY), ...listFiles(this.paths.generated(RUNTIME)), ...libraries];
  }

  /** The project's name, if its products were built from today's sources. */
  findCurrent(folder: ProjectFolder): string | undefined {
    const output = this.outputDirectory(folder);
    // Only its config file knows what a user's layer is called, and running that is what this check avoids.
    return (folder.builtIn ? [folder.name] : listFolder(output)).find((name) => {
      const record = readRecord(join(output, name), "built.json");
      if (!record || !this.hasSameSources(folder, record)) return false;
      if (!record.products.every((product) => existsSync(join(output, product)))) return false;
      if (folder.builtIn) return true;
      const runtime = this.runtimeRecord() ?? record;
      return record.registryDigest === runtime.registryDigest && record.sanitize === runtime.sanitize;
    });
  }

  private once(key: string, compute: (key: string) => string): string {
    const value = this.digests.get(key) ?? compute(key);
    this.digests.set(key, value);
    return value;
  }
}

/** The project's products that exist, relative to the build folder. */
export function findProducts(outputDirectory: string, project: string): string[] {
  return productGlobs(project).flatMap((glob) => {
    const pattern = new RegExp(`^${basename(glob).replaceAll(".", "\\.").replaceAll("*", ".*")}$`);
    const names = listFolder(join(outputDirectory, dirname(glob))).filter((name) => pattern.test(name));
    return names.map((name) => join(dirname(glob), name));
  });
}

function listFolder(directory: string): string[] {
  return existsSync(directory) ? readdirSync(directory).sort() : [];
}
