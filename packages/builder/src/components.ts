import { join } from "node:path";
import { readText } from "@vkstrata/registry";
import { resolveProject, type ProjectFolder } from "./projects";

/** The layers that a meta-layer turns on. Any other project has none. */
export async function componentsOf(folder: ProjectFolder): Promise<ProjectFolder[]> {
  if (folder.kind !== "layer") return [];
  // The generator is slow to load, and nx asks this of every project each time that it starts.
  if (folder.builtIn && !readText(join(folder.directory, "layer.config.ts")).includes("components")) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { loadProject } = require("@vkstrata/generator") as typeof import("@vkstrata/generator");
  const { components = [] } = await loadProject(folder.directory);
  return components.map((name) => resolveProject(name, "layer"));
}

/** The projects, and then the components of those that are meta-layers, each once. */
export async function withComponents(folders: ProjectFolder[]): Promise<ProjectFolder[]> {
  const all = new Map(folders.map((folder) => [folder.directory, folder]));
  for (const folder of all.values()) {
    for (const component of await componentsOf(folder)) all.set(component.directory, component);
  }
  return [...all.values()];
}
