import { basename, join } from "node:path";
import { renderTemplate, type EmitterInput, type OutputFile } from "@vkstrata/generator";

/** Each of these files, from the template that has its name. */
export function renderAll({ projectDirectory }: EmitterInput, paths: string[], data: object): OutputFile[] {
  const templates = join(projectDirectory, "src/strata/modules/objects/emitters");
  return paths.map((path) => ({ path, text: renderTemplate(join(templates, `${basename(path)}.hbs`), data) }));
}
