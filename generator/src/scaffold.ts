import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UserError } from "@vkstrata/registry";
import { writeEditorProject } from "./editor-project";
import { LAYER_NAME, MAX_LAYER_NAME_LENGTH } from "./layer/config";
import { renderTemplate } from "./template";

/** Each file and its template. npm would leave a template named .gitignore out of a package. */
const FILES = {
  "layer.config.ts": "layer.config.ts",
  "src/hooks.cpp": "src/hooks.cpp",
  "tsconfig.json": "tsconfig.json",
  ".gitignore": "gitignore",
};

/** Writes a small working layer into a new or empty folder, whose name the layer takes. Returns the files' paths. */
export function scaffoldLayer(folder: string, { takenNames = [] }: { takenNames?: string[] } = {}): string[] {
  const name = basename(resolve(folder));
  checkName(name, takenNames);
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).some((each) => each !== ".git"))) {
    throw new UserError(`${JSON.stringify(folder)} exists and is not an empty folder. Choose another name.`);
  }
  const paths = Object.entries(FILES).map(([file, template]) => {
    const path = join(folder, file);
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, renderTemplate(`scaffold/${template}.hbs`, { name }), { flag: "wx" });
    } catch (error) {
      throw new UserError(`Cannot write ${path}: ${(error as Error).message}. Choose a writable folder.`);
    }
    return path;
  });
  writeEditorProject(folder, name);
  return paths;
}

function checkName(name: string, takenNames: string[]): void {
  if (takenNames.includes(name)) throw new UserError(`vkstrata has a "${name}" already. Try "my-${name}".`);
  if (LAYER_NAME.test(name) && name.length <= MAX_LAYER_NAME_LENGTH) return;
  const words = name
    .replace(/([a-z0-9])([A-Z])/g, "$1-$2")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const mended = words?.join("-") ?? "";
  const example = LAYER_NAME.test(mended) && mended.length <= MAX_LAYER_NAME_LENGTH ? mended : "my-layer";
  throw new UserError(
    `${JSON.stringify(name)} cannot name a layer. Use up to ${MAX_LAYER_NAME_LENGTH} lower-case letters, digits and ` +
      `hyphens, starting with a letter, such as "${example}".`,
  );
}
