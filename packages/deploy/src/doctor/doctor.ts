import { checkBuildTools } from "./build-tools";
import type { Diagnosis } from "./diagnosis";
import { checkDrivers } from "./drivers";
import { builtLayers, findLayers, givenLayers } from "./layer-search";
import { checkLayers } from "./layers";
import { Libraries } from "./libraries";
import { checkLoader } from "./loader";
import type { Machine } from "./machine";
import { checkImplicitLayers } from "./overrides";
import { checkRegistry } from "./registry";
import { checkLayerSettings, checkLoaderSettings } from "./settings-files";
import { checkVariables } from "./variables";

export interface DoctorOptions {
  /** Further manifests to check, or folders of them, bundles, or folders of users' layers. */
  manifests?: string[];
  registry?: string;
  buildDirectory?: string;
  /** The working folder of the program in question. By default that of this process. */
  cwd?: string;
  /** Stands for `/` in the search for the system's libraries and manifests. */
  root?: string;
}

/** Examines the Vulkan set-up that a program started from this process would meet. Builds and writes nothing. */
export async function diagnose(options: DoctorOptions = {}): Promise<Diagnosis[]> {
  const machine: Machine = { env: process.env, cwd: options.cwd ?? process.cwd(), root: options.root ?? "/" };
  const libraries = new Libraries(machine);
  const visible = findLayers(machine);
  const given = (options.manifests ?? []).flatMap((path) => givenLayers(path, machine));

  const loader = await checkLoader(machine, libraries);
  const [drivers, tools, layers] = await Promise.all([
    checkDrivers(machine, libraries, loader.severity === "ok"),
    checkBuildTools(machine),
    checkLayers({ visible, given, built: builtLayers(options.buildDirectory) }, machine, libraries),
  ]);
  return [
    loader,
    ...drivers,
    ...tools,
    ...checkRegistry(options.registry),
    ...layers,
    ...checkImplicitLayers(visible, machine),
    ...checkLoaderSettings(machine),
    ...checkLayerSettings(machine),
    ...checkVariables(machine, visible),
  ];
}
