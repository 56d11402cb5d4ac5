import { createProgress, generateProjects, type ReleaseNews } from "@vkstrata/builder";
import { say } from "../terminal";

interface Flags {
  registry?: string;
  buildDir?: string;
  only?: string;
  since?: string;
  allChanges?: boolean;
  dryRun?: boolean;
}

export async function gen(projects: string[], { buildDir, allChanges = false, ...flags }: Flags): Promise<void> {
  const isAsked = flags.since !== undefined || flags.dryRun === true || allChanges;
  // nx hides or replays what its tasks print, and one emitter is not a whole move. The news then waits for a plain gen.
  const wantsNews = isAsked || (flags.only === undefined && process.env.NX_TASK_TARGET_TARGET !== "gen");
  const told: ReleaseNews[] = [];
  const onNews = (news: ReleaseNews): void => {
    told.push(news);
    const pointer = news.file ? `The whole list is in ${news.file}` : "Add --all-changes for the whole list.";
    process.stdout.write(allChanges ? news.whole : `${news.short}\n${pointer}\n`);
  };
  await generateProjects({
    ...flags,
    projects,
    buildDirectory: buildDir,
    progress: createProgress(),
    onNews: wantsNews ? onNews : undefined,
  });
  if (isAsked && told.length === 0) say("There is no change of registry to tell of for these layers.");
}
