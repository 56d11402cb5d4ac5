import { availableParallelism } from "node:os";
import { didYouMean, findRegistry, UserError, type RegistryLocation } from "@vkstrata/registry";
import { withComponents } from "./components";
import { registryDigest } from "./digests";
import type { Job } from "./job";
import { buildPaths, defaultBuildDirectory, type BuildPaths, type Sanitizer } from "./paths";
import { SILENT, type Progress } from "./progress";
import { findProjects, resolveProject, RUNTIME, type ProjectFolder } from "./projects";
import { runtimeRegistry } from "./recorded-registry";
import type { NewsOptions } from "./release-news";
import { Site } from "./site";
import { findCrossCompiler, isPortable, targetBuildDirectory, type Target } from "./targets";
import { checkToolchain } from "./toolchain";

const MAX_RUNTIME_BUILDS = 5;

interface CommonOptions {
  buildDirectory?: string;
  /** Silent by default. */
  progress?: Progress;
}

interface SelectionOptions extends CommonOptions {
  /** Names of our projects, or paths of users' layers. All of ours by default. */
  projects?: string[];
  /** The folder of vk.xml. */
  registry?: string;
}

export interface GenerateOptions extends SelectionOptions, NewsOptions {
  /** Runs only the emitter of this name. */
  only?: string;
}

export interface BuildOptions extends SelectionOptions {
  sanitize?: Sanitizer;
  /** Cross-compiles. The default is the target that the build folder has, and else this machine. */
  target?: Target;
  /** Also builds what only tests need. */
  tests?: boolean;
}

export interface BuiltProject {
  name: string;
  /** The build folder that holds its products. */
  paths: BuildPaths;
}

export async function generateProjects(options: GenerateOptions = {}): Promise<void> {
  const { only, progress = SILENT } = options;
  const site = new Site(buildPaths(options.buildDirectory));
  const folders = select(options.projects);
  const preview = options.dryRun && options.registry ? findRegistry(options.registry) : undefined;
  const job = startJob(site, preview ?? chooseRegistry(site, folders, options.registry), progress);

  const loaded = [];
  for (const folder of folders) loaded.push({ folder, project: await job.load(folder) });
  const chosen = loaded.filter(
    ({ project }) => only === undefined || project.emitters.some(({ name }) => name === only),
  );
  if (only !== undefined && chosen.length === 0) {
    const names = [...new Set(loaded.flatMap(({ project }) => project.emitters.map(({ name }) => name)))].sort();
    throw new UserError(
      `There is no emitter ${JSON.stringify(only)}.${didYouMean(only, names)}\nThe emitters are ${names.join(", ")}.`,
    );
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It loads the generator, as the job does.
  await (require("./release-news") as typeof import("./release-news")).generateWithNews(job, chosen, options);
}

/** Generates and compiles projects, and before them the runtime if it is not current. */
export async function buildProjects(options: BuildOptions = {}): Promise<void> {
  const directory =
    options.buildDirectory ??
    (options.target ? targetBuildDirectory(options.target) : defaultBuildDirectory(options.sanitize));
  const site = new Site(buildPaths(directory), options.target);
  if (site.target && (options.sanitize || options.tests)) {
    throw new UserError(`A build for ${site.target} has no sanitizers and no tests. Leave out --sanitize and --tests.`);
  }
  const folders =
    site.target && !options.projects?.length ? findProjects().filter(isPortable) : select(options.projects);
  const registry = chooseRegistry(site, folders, options.registry);
  const sanitize = options.sanitize ?? (allForeign(folders) ? site.runtimeRecord()?.sanitize : undefined);
  await buildFolders(site, await withComponents(folders), registry, { ...options, sanitize });
}

/**
 * Builds those projects that are not built from today's sources, with the registry and sanitizer that the build folder
 * already has. When all are current, this only reads their sources.
 */
export async function ensureBuilt(folders: ProjectFolder[], options: CommonOptions = {}): Promise<BuiltProject[]> {
  const site = new Site(buildPaths(options.buildDirectory));
  const stale = folders.filter((folder) => site.findCurrent(folder) === undefined);
  if (stale.length > 0) {
    const registry = runtimeRegistry(site.paths) ?? findRegistry();
    await buildFolders(site, stale, registry, { ...options, sanitize: site.runtimeRecord()?.sanitize });
  }
  return folders.map((folder) => ({
    name: site.findCurrent(folder) ?? folder.name,
    paths: buildPaths(site.outputDirectory(folder)),
  }));
}

async function buildFolders(
  site: Site,
  folders: ProjectFolder[],
  registry: RegistryLocation,
  { progress = SILENT, sanitize, tests = false }: BuildOptions,
): Promise<void> {
  checkToolchain(site.target && findCrossCompiler(site.target));
  const job = startJob(site, registry, progress, sanitize);
  const runtime = resolveProject(RUNTIME);
  const others = folders.filter((folder) => folder.directory !== runtime.directory);
  if (others.length < folders.length) await job.build(runtime, tests);

  // Another process may replace the runtime at any time until the read lock is held.
  for (let attempt = 0; others.length > 0; attempt++) {
    const done = await site.withLock(site.runtimeWorkDirectory, "read", progress, async () => {
      if (!job.isRuntimeReady(runtime)) return false;
      await forEachInParallel(others, (folder) => job.build(folder, tests));
      return true;
    });
    if (done) break;
    if (attempt === MAX_RUNTIME_BUILDS) {
      throw new UserError(`Something keeps changing the runtime in ${site.paths.root}. Choose another --build-dir.`);
    }
    await job.build(runtime, false);
  }
}

/** The generator is slow to load, and most runs of a program need no build. */
function startJob(...args: ConstructorParameters<typeof Job>): Job {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const module = require("./job") as typeof import("./job");
  return new module.Job(...args);
}

function select(names: string[] = []): ProjectFolder[] {
  if (names.length === 0) return findProjects();
  return [...new Map(names.map((name) => resolveProject(name)).map((folder) => [folder.directory, folder])).values()];
}

function allForeign(folders: ProjectFolder[]): boolean {
  return folders.every((folder) => !folder.builtIn);
}

/** A user's layer is compiled against the runtime's generated headers, so it must come from the same registry. */
function chooseRegistry(site: Site, folders: ProjectFolder[], requested?: string): RegistryLocation {
  if (!allForeign(folders)) return findRegistry(requested);
  if (requested === undefined) return runtimeRegistry(site.paths) ?? findRegistry();
  const registry = findRegistry(requested);
  const runtime = site.runtimeRecord();
  if (runtime && runtime.registryDigest !== registryDigest(registry)) {
    throw new UserError(
      `A layer must use the runtime's registry, and the runtime in ${site.paths.root} was built from ${runtime.registry}.\n` +
        `Leave out --registry, or choose another --build-dir, or first run: vkstrata build runtime --registry ${requested}`,
    );
  }
  return registry;
}

/** Two at a time at least, so that the cores stay busy while one project configures or links. */
async function forEachInParallel<T>(items: T[], work: (item: T) => Promise<void>): Promise<void> {
  const queue = [...items];
  const worker = async (): Promise<void> => {
    for (let item = queue.shift(); item !== undefined; item = queue.shift()) {
      await work(item).catch((error: unknown) => {
        queue.length = 0;
        throw error;
      });
    }
  };
  const width = Math.max(2, Math.floor(availableParallelism() / 4));
  const results = await Promise.allSettled(Array.from({ length: width }, worker));
  for (const result of results) if (result.status === "rejected") throw result.reason;
}
