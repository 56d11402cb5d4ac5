import { resolve } from "node:path";
import { prepareCaptureFolder } from "./capture-folder";
import { prepareLayers, type LayerOptions } from "./layers";
import { loaderEnvironment } from "./loader-environment";
import { parseAssignment, settingsEnvironment, variableName } from "./settings";

const CAPTURE_DIR = "capture_dir";

export interface LaunchOptions extends LayerOptions {
  /** Names of our layers or folders of users' layers, from the program down to the driver. */
  layers: string[];
  /** Each as `layer.key=value`. */
  settings?: string[];
  /** The folder for captures. By default a new one under `vkstrata-out/`. */
  out?: string;
  /** The environment to extend. By default that of this process. */
  env?: NodeJS.ProcessEnv;
  onWarning?: (message: string) => void;
}

export interface LayerEnvironment {
  /** Only the variables to set. The choice of driver is never among them: that stays the loader's and the user's. */
  variables: Record<string, string>;
  captureDirectory: string;
}

/** Builds the layers where needed and creates the capture folder, which by default is named after `program`. */
export async function layerEnvironment(options: LaunchOptions, program = "env"): Promise<LayerEnvironment> {
  const { env: inherited = process.env, onWarning = () => undefined } = options;
  const assignments = (options.settings ?? []).map(parseAssignment);
  const manifests = await prepareLayers(options.layers, options);
  const variables = {
    ...loaderEnvironment(manifests, inherited),
    ...settingsEnvironment(assignments, manifests, onWarning),
  };

  // A process writes one capture, so however its folder was named, all layers get the same.
  const folderVariables = [...manifests, undefined].map((manifest) => variableName(manifest, CAPTURE_DIR));
  const set = folderVariables.map((name) => variables[name]).find(Boolean);
  if (set && options.out && resolve(set) !== resolve(options.out)) onWarning(`--out overrides --set ${CAPTURE_DIR}.`);
  const chosen = [options.out, set, ...folderVariables.map((name) => inherited[name])].find(Boolean);
  const captureDirectory = prepareCaptureFolder(chosen, program);
  for (const name of folderVariables) {
    if (name in variables || name in inherited) variables[name] = captureDirectory;
  }
  variables[variableName(undefined, CAPTURE_DIR)] = captureDirectory;
  return { variables, captureDirectory };
}

/** `export` lines for a POSIX shell, in which no value can be taken for code. */
export function formatExports(variables: Record<string, string>): string {
  return Object.entries(variables)
    .map(([name, value]) => `export ${name}=${shellWord(value)}\n`)
    .join("");
}

export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
