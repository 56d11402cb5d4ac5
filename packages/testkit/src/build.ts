import { existsSync } from "node:fs";
import { buildPaths, defaultBuildDirectory, type BuildPaths, type Sanitizer } from "@vkstrata/builder";
import { UserError } from "@vkstrata/registry";

export const WORKER_PROJECT = "test-worker";

export function sanitizerFromEnvironment(): Sanitizer | undefined {
  const chosen = process.env.VKSTRATA_SANITIZE;
  if (!chosen) return undefined;
  if (chosen === "address" || chosen === "thread") return chosen;
  throw new UserError(`VKSTRATA_SANITIZE is ${JSON.stringify(chosen)}. Set it to address or thread, or unset it.`);
}

/** Where our layers are. The worker, the test driver and the demo always come from `buildPaths()`. */
export function layerBuild(): BuildPaths {
  return buildPaths(process.env.VKSTRATA_LAYER_BUILD_DIR || defaultBuildDirectory(sanitizerFromEnvironment()));
}

/** Returns the path of something that a build makes. */
export function built(path: string, project: string): string {
  if (existsSync(path)) return path;
  throw new UserError(
    `${project} is not built: there is no ${path}.\n` +
      `Run "npx vkstrata build ${project}", or choose another build with VKSTRATA_BUILD_DIR.`,
  );
}
