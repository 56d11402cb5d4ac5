import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { installHint } from "@vkstrata/builder";
import { splitList } from "@vkstrata/launcher";
import type { Diagnosis } from "./diagnosis";
import type { Libraries } from "./libraries";
import type { Machine } from "./machine";

const LOADER = "libvulkan.so.1";

export async function checkLoader({ env, cwd }: Machine, libraries: Libraries): Promise<Diagnosis> {
  const path = libraries.find(LOADER);
  if (!path) {
    const message = `There is no Vulkan loader: ${LOADER} is not on the library search path.`;
    return { id: "loader.missing", severity: "error", message, fix: installHint(["libvulkan1"]) };
  }
  const fault = await libraries.checkFile(path, ["vkGetInstanceProcAddr"]);
  if (fault) {
    const fix = splitList(env.LD_LIBRARY_PATH).some((folder) => resolve(cwd, folder) === dirname(path))
      ? "Replace it, or take its folder out of LD_LIBRARY_PATH."
      : `Install the loader again. ${installHint(["--reinstall", "libvulkan1"])}`;
    return { id: "loader.broken", severity: "error", message: `The loader will not load. ${fault.message}`, fix, path };
  }
  const version = /\.so\.(\d+\.\d+\.\d+)$/.exec(realpathSync(path))?.[1];
  return { id: "loader.found", severity: "ok", message: `Vulkan loader${version ? ` ${version}` : ""}`, path };
}
