import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import type { RegistryLocation } from "@vkstrata/registry";
import { SOURCE_ROOT } from "./installation";

const SOURCE_FILE = /(^CMakeLists\.txt|\.([cm]?[jt]s|hbs|cmake|map|def|in[cl]?|[ch](c|h|pp|xx)?|glsl|vert|frag|comp))$/;
const NOT_SOURCE_FOLDERS = new Set(["build", "node_modules", "test", "vkstrata-out"]);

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

/** The files in a project that its products can depend on. */
export function sourceFiles(directory: string): string[] {
  return listFiles(directory, (name, isFolder) => (isFolder ? !NOT_SOURCE_FOLDERS.has(name) : SOURCE_FILE.test(name)));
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

export function digest(parts: (string | Buffer)[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex");
}

/** Every file under a folder, sorted, without hidden ones. Links to folders are not followed. */
export function listFiles(directory: string, keep?: (name: string, isFolder: boolean) => boolean): string[] {
  if (!existsSync(directory)) return [];
  return readdirSync(directory, { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith(".") && (keep?.(entry.name, entry.isDirectory()) ?? true))
    .flatMap((entry) => {
      const path = join(directory, entry.name);
      if (entry.isDirectory()) return listFiles(path, keep);
      return entry.isFile() || statSync(path, { throwIfNoEntry: false })?.isFile() ? [path] : [];
    })
    .sort();
}

function digestFiles(base: string, files: string[]): string {
  return digest(files.flatMap((file) => [relative(base, file), readFileSync(file)]));
}
