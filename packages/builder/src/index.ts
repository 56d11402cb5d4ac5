export {
  buildProjects,
  ensureBuilt,
  generateProjects,
  type BuildOptions,
  type BuiltProject,
  type GenerateOptions,
} from "./build";
export { componentsOf } from "./components";
export { packageClosure, registryDigest } from "./digests";
export { withLock } from "./lock";
export { LIBRARY_HEADERS } from "./missing-headers";
export { buildPaths, defaultBuildDirectory, productGlobs, type BuildPaths, type Sanitizer } from "./paths";
export { createProgress, SILENT, type Progress, type Task } from "./progress";
export { canonicalName, findProjects, resolveProject, type ProjectFolder } from "./projects";
export { generatedRegistry } from "./recorded-registry";
export type { ReleaseNews } from "./release-news";
export { crossDefinitions, isPortable, TARGETS, targetBuildDirectory, type Target } from "./targets";
export { checkToolchain, installHint } from "./toolchain";
