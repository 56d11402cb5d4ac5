import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compareReleases, formatChanges, type Project, type Release } from "@vkstrata/generator";
import { loadModel } from "@vkstrata/model";
import { findRegistry, UserError, type RegistryLocation } from "@vkstrata/registry";
import type { Job } from "./job";
import { SILENT, type Progress } from "./progress";
import type { ProjectFolder } from "./projects";
import { findInstalled, INSTALLED, releaseDigest } from "./release-history";

const WHOLE_LIST = "header-changes.txt";

export interface NewsOptions {
  /** Gets what changed for the layers since the release that they were last generated from. Else that stays for later. */
  onNews?: (news: ReleaseNews) => void;
  /** The registry to compare with instead. */
  since?: string;
  /** Only gives the news, and writes nothing. */
  dryRun?: boolean;
}

export interface ReleaseNews {
  short: string;
  whole: string;
  /** Holds `whole`, except after a dry run. */
  file?: string;
}

interface Chosen {
  folder: ProjectFolder;
  project: Project;
}

interface Layer {
  project: Project;
  workDirectory: string;
}

/** Generates the projects, and tells what their registry changed. That is told after a failure too, which it may explain. */
export async function generateWithNews(
  job: Job,
  chosen: Chosen[],
  { only, onNews, since, dryRun = false, progress = SILENT }: NewsOptions & { only?: string; progress?: Progress },
): Promise<void> {
  const layers = chosen
    .filter(({ project }) => project.survey)
    .map(({ folder, project }) => ({ project, workDirectory: job.workDirectory(folder, project) }));
  const news = onNews && gatherNews(job, layers, since, progress);
  const output = layers[0] && dirname(layers[0].workDirectory);
  if (news && output && !dryRun) {
    news.file = join(output, WHOLE_LIST);
    mkdirSync(output, { recursive: true });
    writeFileSync(news.file, news.whole);
  }
  try {
    for (const { folder, project } of dryRun ? [] : chosen) await job.generate(folder, project, only);
  } finally {
    if (news) onNews(news);
  }
  for (const { workDirectory } of dryRun ? [] : layers) {
    await job.site.withLock(workDirectory, "write", progress, () => {
      if (onNews && since === undefined) job.history.noteTold(workDirectory);
      else job.history.noteUntold(workDirectory, progress);
    });
  }
}

function gatherNews(job: Job, layers: Layer[], since: string | undefined, progress: Progress): ReleaseNews | undefined {
  const baselines = new Map<string | undefined, Project[]>();
  for (const { project, workDirectory } of layers) {
    const baseline = since ?? job.history.baseline(workDirectory);
    baselines.set(baseline, [...(baselines.get(baseline) ?? []), project]);
  }
  const texts = [...baselines].flatMap(([baseline, projects]) => {
    const registry = since === undefined ? findBaseline(baseline, progress) : findNamed(since);
    if (!registry || releaseDigest(registry) === job.history.digest) return [];
    const task = progress.start("Comparing the releases");
    try {
      const changes = compareReleases(loadRelease(registry), { vk: job.loadModel(), registry: job.registry }, projects);
      const [short, whole] = [formatChanges(changes, "short"), formatChanges(changes, "whole")];
      // Layers that were last generated from different releases each have their own news.
      const heading = baselines.size > 1 ? `For ${projects.map(({ name }) => name).join(", ")}:\n` : "";
      return short && whole ? { short: heading + short, whole: heading + whole } : [];
    } catch (error) {
      // Generating does not depend on a baseline that the user did not ask for.
      if (since !== undefined || !(error instanceof UserError)) throw error;
      job.loadModel();
      progress.log(`warning: cannot tell what changed since the last registry: ${error.message}`);
      return [];
    } finally {
      task.end();
    }
  });
  if (texts.length === 0) return undefined;
  return { short: texts.map(({ short }) => short).join("\n"), whole: texts.map(({ whole }) => whole).join("\n") };
}

function loadRelease(registry: RegistryLocation): Release {
  return { registry, vk: loadModel({ registry: registry.vkXml, supplements: true, onWarning: () => undefined }) };
}

function findNamed(since: string): RegistryLocation {
  try {
    return findRegistry(since);
  } catch (error) {
    throw error instanceof UserError ? new UserError(error.message.replace("Set --registry", "Set --since")) : error;
  }
}

function findBaseline(baseline: string | undefined, progress: Progress): RegistryLocation | undefined {
  if (baseline === undefined) return undefined;
  if (baseline === INSTALLED) return findInstalled();
  if (existsSync(join(baseline, "vk.xml"))) return findRegistry(baseline);
  progress.log(`warning: the registry has changed, and the copy of the last is gone from ${baseline}. Give --since.`);
  return undefined;
}
