import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import { basename, join, relative } from "node:path";
import type { RegistryLocation } from "@vkstrata/registry";
import { SOURCE_ROOT } from "./installation";

const SOURCE_FILE = /(^CMakeLists\.txt|\.([cm]?[jt]s|hbs|cmake|map|def|in[cl]?|[ch](c|h|pp|xx)?|glsl|vert|frag|comp))$/;
/** JSON anywhere else is more likely an export, or a link to the compile commands. */
const SOURCE_DATA = /^(src|rules|emitters)\/.*\.json$/;
const NOT_SOURCE_FOLDER = /^(build|test)$|(^|\/)(node_modules|vkstrata-out)$/;
/** A link to a folder anywhere else may lead to a whole SDK. */
const FOLLOWS_LINKS = /^(src|rules)(\/|$)/;

/** A workspace package and all those that it depends on, as folders relative to the checkout. */
export function packageClosure(start: string): string[] {
  const folders = new Set([start]);
  for (const folder of folders) {
    const { dependencies = {} } = JSON.parse(readFileSync(join(SOURCE_ROOT, folder, "package.json"), "utf8")) as {
      dependencies?: Record<string, string>;
    };
    for (const name of Object.keys(dependencies)) {
      const own = /^@vkstrata\/(.+)/.exec(name)?.[1];
      if (own) folders.add(existsSync(join(SOURCE_ROOT, "packages", own)) ? `packages/${own}` : own);
    }
  }
  return [...folders];
}

/** Of the compiled generator, since that is what runs. */
export function generatorDigest(): string {
  const folders = packageClosure("generator").flatMap((folder) => [`${folder}/dist`, `${folder}/templates`]);
  const files = folders.flatMap((folder) => listFiles(join(SOURCE_ROOT, folder)));
  return digestFiles(
    SOURCE_ROOT,
    files.filter((file) => !/\.(d\.ts|js\.map)$/.test(file)),
  );
}

/** The files in a project that its products can depend on, as far as their names tell. */
export function sourceFiles(directory: string): string[] {
  const enters = (folder: string, isLink: boolean): boolean => {
    const path = relative(directory, folder);
    return !NOT_SOURCE_FOLDER.test(path) && (!isLink || FOLLOWS_LINKS.test(path));
  };
  return listFiles(directory, enters).filter(
    (path) => SOURCE_FILE.test(basename(path)) || SOURCE_DATA.test(relative(directory, path)),
  );
}

export function sourceDigest(directory: string): string {
  return digestFiles(directory, sourceFiles(directory));
}

export function folderDigest(directory: string): string {
  return digestFiles(directory, listFiles(directory));
}

/** Of the registry's content, wherever it is kept. */
export function registryDigest({ vkXml, videoXml, validUsage, spirvGrammar }: RegistryLocation): string {
  return digest([vkXml, videoXml, validUsage, spirvGrammar].map((file) => (file ? readFileSync(file) : "")));
}

/** Empty for a file that is gone or unreadable. */
export function fileDigest(path: string): string {
  try {
    return digest([readFileSync(path)]);
  } catch {
    return "";
  }
}

export function digest(parts: (string | Buffer)[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex");
}

/** Undefined for a path that leads nowhere, in a circle, or where it is forbidden. */
export function statIfPossible(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Every file under a folder, sorted, without hidden ones. By default, links to folders are not followed. */
export function listFiles(
  directory: string,
  enters: (folder: string, isLink: boolean) => boolean = (_, isLink) => !isLink,
): string[] {
  const walk = (folder: string, above: string[]): string[] => {
    const real = realpathSync.native(folder);
    if (above.includes(real)) return [];
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.name.startsWith("."))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        const target = entry.isSymbolicLink() ? statIfPossible(path) : entry;
        if (target?.isDirectory()) return enters(path, entry.isSymbolicLink()) ? walk(path, [...above, real]) : [];
        return target?.isFile() ? [path] : [];
      });
  };
  return existsSync(directory) ? walk(directory, []).sort() : [];
}

function digestFiles(base: string, files: string[]): string {
  return digest(files.flatMap((file) => [relative(base, file), readFileSync(file)]));
}
