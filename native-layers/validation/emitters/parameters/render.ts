import { join } from "node:path";
import { renderTemplate, type EmitterInput, type OutputFile } from "@vkstrata/generator";

/** Fills the template that has the file's name. */
export function render({ projectDirectory }: EmitterInput, path: string, data: object): OutputFile {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return { path, text: renderTemplate(join(projectDirectory, "emitters/parameters/templates", `${name}.hbs`), data) };
}
