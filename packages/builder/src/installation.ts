import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { cacheDirectory } from "@vkstrata/registry";

/** An installed vkstrata has its packages and `native-layers/` side by side, with this file. See tools/pack/stage.js. */
const MARKER = resolve(__dirname, "../../installation.json");

export const IS_INSTALLED = existsSync(MARKER);

/** The checkout, or the folder that stands for it in an installed package, which may be read-only. */
export const SOURCE_ROOT = resolve(__dirname, IS_INSTALLED ? "../.." : "../../..");

/** Holds the default build folders. An installation's is named after its version and content, wherever it lies. */
export function buildsDirectory(): string {
  if (!IS_INSTALLED) return join(SOURCE_ROOT, "build");
  const { key } = JSON.parse(readFileSync(MARKER, "utf8")) as { key: string };
  return join(cacheDirectory(), "builds", key);
}
