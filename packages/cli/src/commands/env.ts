import { createProgress } from "@vkstrata/builder";
import { formatExports, layerEnvironment, type LaunchOptions } from "@vkstrata/launcher";
import { warn } from "../terminal";

export interface LaunchFlags {
  layers: string[];
  set?: string[];
  out?: string;
  buildDir?: string;
}

export function launchOptions({ layers, set, out, buildDir }: LaunchFlags): LaunchOptions {
  return { layers, settings: set, out, buildDirectory: buildDir, progress: createProgress(), onWarning: warn };
}

export async function env(flags: LaunchFlags): Promise<void> {
  const { variables } = await layerEnvironment(launchOptions(flags));
  process.stdout.write(formatExports(variables));
}
