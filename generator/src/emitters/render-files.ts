import type { OutputFile } from "../emitter";
import { renderTemplate } from "../template";

/** Renders each path from the template of the same name. */
export function renderFiles(paths: string[], data: object): OutputFile[] {
  return paths.map((path) => ({ path, text: renderTemplate(`${path}.hbs`, data) }));
}
