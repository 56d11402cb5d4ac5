import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { UserError } from "@vkstrata/registry";
import { z } from "zod";
import { emitterSchema } from "./layer/config";
import { loadLayerProject } from "./layer/layer-project";
import { loadConfig } from "./load-config";
import type { Project } from "./project";

const projectSchema = z.strictObject({ name: z.string(), emitters: z.array(emitterSchema) });

/** Reads the `layer.config.ts` or `project.config.ts` of a folder. */
export async function loadProject(folder: string): Promise<Project> {
  const directory = resolve(folder);
  const layerFile = resolve(directory, "layer.config.ts");
  const projectFile = resolve(directory, "project.config.ts");
  if (existsSync(layerFile)) return loadLayerProject(directory, layerFile);
  if (existsSync(projectFile)) {
    const { config, configFiles } = await loadConfig(projectFile, projectSchema);
    return { ...config, directory, kind: "native", configFiles };
  }
  throw new UserError(`${directory} has no layer.config.ts. Start a layer with: vkstrata new NAME`);
}
