import { buildProjects, createProgress, generateProjects, type Sanitizer } from "@vkstrata/builder";

interface Flags {
  registry?: string;
  buildDir?: string;
}

export async function gen(projects: string[], { buildDir, ...flags }: Flags & { only?: string }): Promise<void> {
  await generateProjects({ ...flags, projects, buildDirectory: buildDir, progress: createProgress() });
}

export async function build(
  projects: string[],
  { buildDir, ...flags }: Flags & { sanitize?: Sanitizer; tests?: boolean },
): Promise<void> {
  await buildProjects({ ...flags, projects, buildDirectory: buildDir, progress: createProgress() });
}
