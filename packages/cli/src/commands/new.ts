import { isAbsolute, normalize } from "node:path";
import { findProjects } from "@vkstrata/builder";
import { scaffoldLayer } from "@vkstrata/generator";

export function newLayer(folder: string): void {
  const files = scaffoldLayer(folder, { takenNames: findProjects().map(({ name }) => name) });
  const path = isAbsolute(folder) || folder.startsWith(".") ? folder : `./${normalize(folder)}`;
  const word = /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  console.log(files.map((file) => `Created ${file}`).join("\n"));
  console.log(`\nNext:\n  vkstrata build ${word}\n  vkstrata run --layers ${word} -- vkcube --c 5`);
}
