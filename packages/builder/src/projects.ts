import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { didYouMean, UserError } from "@vkstrata/registry";
import { SOURCE_ROOT } from "./installation";

export const RUNTIME = "runtime";
export const RUNTIME_DIRECTORY = join(SOURCE_ROOT, "native-layers", RUNTIME);

/** A project as far as it is known without running its config file. */
export interface ProjectFolder {
  /** The folder's name. A user's layer may call itself otherwise. */
  name: string;
  directory: string;
  kind: "layer" | "native";
  /** False for a user's layer, which is built under its own folder. */
  builtIn: boolean;
}

/** All of vkstrata's own projects, the runtime first. */
export function findProjects(): ProjectFolder[] {
  return ["native-layers", "tools"]
    .map((parent) => join(SOURCE_ROOT, parent))
    .filter((parent) => existsSync(parent))
    .flatMap((parent) => readdirSync(parent).map((name) => join(parent, name)))
    .flatMap((directory) => describeFolder(directory, true) ?? [])
    .sort((a, b) => Number(b.name === RUNTIME) - Number(a.name === RUNTIME) || a.name.localeCompare(b.name, "en"));
}

/**
 * Finds a project by name or path. One of our names wins over a folder of that name, which `./` selects.
 * `flight_recorder` and `VK_LAYER_STRATA_flight_recorder` both mean `flight-recorder`.
 */
export function resolveProject(given: string, kind?: "layer"): ProjectFolder {
  const projects = findProjects().filter((project) => !kind || project.kind === kind);
  const name = canonicalName(given);
  const named = projects.find((project) => project.name === name);
  if (named) return named;

  const path = /^(layer|project)\.config\.ts$/.test(basename(given)) ? join(given, "..") : given;
  if (existsSync(path)) {
    const directory = realpathSync(path);
    const found = projects.find((project) => project.directory === directory) ?? describeFolder(directory, false);
    if (found && (found.builtIn || found.kind === "layer")) return found;
    throw new UserError(`${JSON.stringify(given)} is not a layer's folder: it has no layer.config.ts.`);
  }
  if (given.includes("/")) throw new UserError(`There is no folder ${JSON.stringify(given)}.`);

  const names = projects.map((project) => project.name);
  throw new UserError(
    `There is no ${kind ?? "project"} ${JSON.stringify(given)}.${didYouMean(name, names)}\n` +
      `Give one of ${names.join(", ")}, or the path of your own layer.`,
  );
}

export function canonicalName(given: string): string {
  return given
    .toLowerCase()
    .replace(/^(vk_layer_)?strata_/, "")
    .replaceAll("_", "-");
}

function describeFolder(directory: string, builtIn: boolean): ProjectFolder | undefined {
  const folder = { name: basename(directory), directory, builtIn };
  if (existsSync(join(directory, "layer.config.ts"))) return { ...folder, kind: "layer" };
  if (existsSync(join(directory, "project.config.ts"))) return { ...folder, kind: "native" };
  return undefined;
}
