import { join } from "node:path";
import { generate, loadProject, writeEditorProject, type Project } from "@vkstrata/generator";
import { loadModel, type VulkanObject } from "@vkstrata/model";
import { UserError, type RegistryLocation } from "@vkstrata/registry";
import { runCmake } from "./cmake";
import { digest, folderDigest, registryDigest } from "./digests";
import { explainMissingPackages } from "./missing-headers";
import type { Sanitizer } from "./paths";
import type { Progress } from "./progress";
import { RUNTIME, type ProjectFolder } from "./projects";
import { readRecord, removeRecord, writeRecord, type BuildRecord } from "./records";
import { ReleaseHistory } from "./release-history";
import { isBuiltByTwin } from "./shared-build";
import { findProducts, type Site } from "./site";

const MAX_OUTPUT_LINES = 200;

/** Generates and compiles projects for one build folder and one registry, with at most one load of the model. */
export class Job {
  readonly registryDigest: string;
  readonly history: ReleaseHistory;
  private model?: VulkanObject;

  constructor(
    readonly site: Site,
    readonly registry: RegistryLocation,
    private readonly progress: Progress,
    private readonly sanitize?: Sanitizer,
  ) {
    this.registryDigest = registryDigest(registry);
    this.history = new ReleaseHistory(registry);
  }

  async load(folder: ProjectFolder): Promise<Project> {
    const project = await loadProject(folder.directory);
    if (folder.builtIn && project.name !== folder.name) {
      throw new UserError(`The project in ${folder.directory} calls itself "${project.name}". Name it as its folder.`);
    }
    return project;
  }

  async generate(folder: ProjectFolder, project: Project, only?: string): Promise<void> {
    await this.site.withLock(this.workDirectory(folder, project), "write", this.progress, () => {
      this.runEmitters(folder, project, only);
    });
  }

  async build(folder: ProjectFolder, tests: boolean): Promise<void> {
    const project = await this.load(folder);
    // Digested at once, so that an edit during the build is not taken for built.
    const imports = folder.builtIn ? undefined : this.site.readsOf(folder, project.configFiles ?? []);
    await this.site.withLock(this.workDirectory(folder, project), "write", this.progress, async () => {
      // A user's emitters may read anything, so no digest can vouch for their output.
      const upToDate = folder.builtIn && this.isGenerated(folder);
      if (!upToDate) this.runEmitters(folder, project);
      else if (this.isShared(folder, project)) return this.progress.log(`${project.name} is up to date`);
      if (project.survey) this.history.noteUntold(this.workDirectory(folder, project), this.progress);
      const failure = await this.compile(folder, project, tests, imports);
      if (failure === undefined) return;
      // A project can explain a failure only from what its emitters found out.
      if (upToDate && project.explainBuildFailure) this.runEmitters(folder, project);
      const hint = explainMissingPackages(failure) ?? project.explainBuildFailure?.(failure);
      throw new UserError([`${project.name} did not build.`, shorten(failure), hint ?? []].flat().join("\n\n"));
    });
  }

  /** Whether other projects can be compiled against the runtime's headers and library as they are. */
  isRuntimeReady(runtime: ProjectFolder): boolean {
    const record = this.site.runtimeRecord();
    return (
      record?.registryDigest === this.registryDigest &&
      record.sanitize === this.sanitize &&
      this.site.findCurrent(runtime) === RUNTIME &&
      this.isGenerated(runtime)
    );
  }

  private isShared(folder: ProjectFolder, project: Project): boolean {
    const wanted = { registryDigest: this.registryDigest, sanitize: this.sanitize };
    return isBuiltByTwin(this.workDirectory(folder, project), wanted) && this.site.findCurrent(folder) !== undefined;
  }

  private isGenerated(folder: ProjectFolder): boolean {
    const record = readRecord(join(this.site.paths.root, folder.name), "generated.json");
    return (
      record?.inputs === this.generationInputs(folder) &&
      record.outputs === folderDigest(this.site.paths.generated(folder.name))
    );
  }

  private generationInputs(folder: ProjectFolder): string {
    return digest([this.site.sourcesDigest(folder), this.registryDigest]);
  }

  private runEmitters(folder: ProjectFolder, project: Project, only?: string): void {
    const work = this.workDirectory(folder, project);
    const generated = join(work, "generated");
    const inputs = this.generationInputs(folder);
    const task = this.progress.start(`Generating ${project.name}`);
    let outcome: string | undefined;
    try {
      if (!folder.builtIn) writeEditorProject(folder.directory, project.name);
      const vk = this.loadModel();
      removeRecord(work, "generated.json");
      generate(project, { vk, registry: this.registry, projectDirectory: folder.directory }, generated, { only });
      const record = { registry: this.registry.directory, registryDigest: this.registryDigest, inputs };
      if (only === undefined) writeRecord(work, "generated.json", { ...record, outputs: folderDigest(generated) });
      outcome = `Generated ${project.name} for Vulkan ${vk.headerVersionComplete}`;
    } finally {
      task.end(outcome);
    }
  }

  /** Gives the compiler's output if it fails. */
  private async compile(
    folder: ProjectFolder,
    project: Project,
    tests: boolean,
    imports: BuildRecord["reads"],
  ): Promise<string | undefined> {
    const workDirectory = this.workDirectory(folder, project);
    const outputDirectory = this.site.outputDirectory(folder);
    const sources = this.site.sourcesDigest(folder);
    const { registryDigest, sanitize } = this;
    const made = { registry: this.registry.directory, registryDigest, sanitize, target: this.site.target };
    // Until the build succeeds, the products match no sources.
    const last = readRecord(workDirectory, "built.json");
    const isSame = last && this.site.hasSameSources(folder, last);
    if (!isSame || last.registryDigest !== registryDigest || last.sanitize !== sanitize) {
      writeRecord(workDirectory, "built.json", { ...made, sources: "", products: [] });
    }

    const task = this.progress.start(`Building ${project.name}`);
    const startMs = Date.now();
    const result = await runCmake(
      {
        source: folder.kind === "layer" ? join(workDirectory, "generated") : folder.directory,
        directory: folder.directory,
        workDirectory,
        outputDirectory,
        runtimeBuildDirectory: this.site.paths.root,
        inputs: this.site.compilerInputs(folder, join(workDirectory, "generated")),
        listsIncludes: !folder.builtIn,
        sanitize,
        target: this.site.target,
        tests,
      },
      (step) => {
        task.update(step);
      },
    );
    if (!result.succeeded) {
      task.end();
      writeRecord(workDirectory, "built.json", { ...made, sources: "", products: [] });
      return result.output;
    }
    writeRecord(workDirectory, "built.json", {
      ...made,
      sources,
      reads: imports && { ...imports, ...this.site.readsSince(startMs, folder, result.included ?? []) },
      products: findProducts(outputDirectory, project.name),
    });
    if (result.output.trim()) this.progress.log(shorten(result.output));
    task.end(result.didWork ? `Built ${project.name}` : `${project.name} is up to date`);
    return undefined;
  }

  loadModel(): VulkanObject {
    return (this.model ??= loadModel({
      registry: this.registry.directory,
      supplements: true,
      onWarning: (warning) => {
        this.progress.log(`warning: ${warning}`);
      },
    }));
  }

  workDirectory(folder: ProjectFolder, project: Project): string {
    return join(this.site.outputDirectory(folder), project.name);
  }
}

/** The first errors are the ones that count; the rest mostly follow from them. */
function shorten(output: string): string {
  const lines = output.trim().split("\n");
  const cut = lines.length - MAX_OUTPUT_LINES;
  return cut > 0 ? [...lines.slice(0, MAX_OUTPUT_LINES), `… and ${cut} more lines`].join("\n") : lines.join("\n");
}
