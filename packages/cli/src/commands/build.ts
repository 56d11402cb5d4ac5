import { buildProjects, createProgress, type Sanitizer, type Target } from "@vkstrata/builder";

interface Flags {
  registry?: string;
  buildDir?: string;
  sanitize?: Sanitizer;
  target?: Target;
  tests?: boolean;
}

export async function build(projects: string[], { buildDir, ...flags }: Flags): Promise<void> {
  await buildProjects({ ...flags, projects, buildDirectory: buildDir, progress: createProgress() });
}
