import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, extname } from "node:path";
import type { Inputs } from "../inputs";

/** Changes with any byte of the inputs or of this package's code. The paths count too, since warnings hold them. */
export function cacheKey({ vkXml, videoXml, supplements }: Inputs): string {
  const hash = createHash("sha256");
  const add = (part: string | Buffer): void => void hash.update(`${part.length}:`).update(part);
  add(JSON.stringify([vkXml.path, videoXml?.path, supplements]));
  add(vkXml.bytes);
  add(videoXml?.bytes ?? "");
  for (const file of codeFiles(dirname(__dirname), extname(__filename)).sort()) add(readFileSync(file, "utf8"));
  return hash.digest("hex").slice(0, 32);
}

/** Node's own `recursive` looks at each file, which takes a twentieth of a cached load. */
function codeFiles(directory: string, extension: string): string[] {
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const path = `${directory}/${entry.name}`;
    if (entry.isDirectory()) return codeFiles(path, extension);
    return path.endsWith(extension) ? [path] : [];
  });
}
