import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import type { Inputs } from "../inputs";

/** Changes with any byte of the inputs or of this package's code. The paths count too, since warnings hold them. */
export function cacheKey({ vkXml, videoXml, supplements }: Inputs): string {
  const hash = createHash("sha256");
  const add = (part: string | Buffer): void => void hash.update(`${part.length}:`).update(part);
  add(JSON.stringify([vkXml.path, videoXml?.path, supplements]));
  add(vkXml.bytes);
  add(videoXml?.bytes ?? "");
  const codeDirectory = dirname(__dirname);
  const files = readdirSync(codeDirectory, { recursive: true, encoding: "utf8" });
  for (const file of files.filter((name) => extname(name) === extname(__filename)).sort()) {
    add(readFileSync(join(codeDirectory, file)));
  }
  return hash.digest("hex").slice(0, 32);
}
