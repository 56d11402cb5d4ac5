import { createProgress, generateProjects } from "@vkstrata/builder";

interface Flags {
  registry?: string;
  buildDir?: string;
  only?: string;
}

export async function gen(projects: string[], { buildDir, ...flags }: Flags): Promise<void> {
  await generateProjects({ ...flags, projects, buildDirectory: buildDir, progress: createProgress() });
}
