import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";

/** The per-user folder for all that vkstrata can make again. It may not exist yet. */
export function cacheDirectory(): string {
  const { VKSTRATA_CACHE_DIR: own, XDG_CACHE_HOME: xdg } = process.env;
  return own ? resolve(own) : join(xdg && isAbsolute(xdg) ? xdg : join(homedir(), ".cache"), "vkstrata");
}
