import { existsSync, readFileSync } from "node:fs";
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
export function layerBuild(sanitizer = sanitizerFromEnvironment()): BuildPaths {
  return buildPaths(process.env.VKSTRATA_LAYER_BUILD_DIR || defaultBuildDirectory(sanitizer));
}

const instrumented = new Set<string>();

/** Under a sanitizer, a plain build of a layer would pass whatever it does. */
export function checkInstrumented(library: string, sanitizer: Sanitizer | undefined): void {
  if (!sanitizer || instrumented.has(library + sanitizer)) return;
  if (!readFileSync(library).includes(sanitizer === "address" ? "__asan_init" : "__tsan_init")) {
    throw new UserError(`${library} has no ${sanitizer} sanitizer. Run "npx vkstrata build --sanitize ${sanitizer}".`);
  }
  instrumented.add(library + sanitizer);
}

/** Returns the path of something that a build makes. */
export function built(path: string, project: string): string {
  if (existsSync(path)) return path;
  throw new UserError(
    `${project} is not built: there is no ${path}.\n` +
      `Run "npx vkstrata build ${project}", or choose another build with VKSTRATA_BUILD_DIR.`,
  );
}
