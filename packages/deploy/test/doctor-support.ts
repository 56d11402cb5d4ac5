import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { diagnose, type DoctorOptions } from "@vkstrata/deploy";
import { scratchFolder, writeFiles } from "../../builder/test/support/scratch";

export const REAL_PATH = process.env.PATH;
const REGISTRY = {
  "registry/vk.xml": "<registry></registry>",
  "registry/validusage.json": "",
  "registry/spirv.core.grammar.json": "",
};

/** Examines a machine that is one empty folder: its root, its home and its working folder. `~` in a variable is that folder. */
export async function examine(
  files: Record<string, string> = {},
  env: Record<string, string> = {},
  options: DoctorOptions = {},
) {
  const root = options.root ?? scratchFolder();
  writeFiles(root, { ...REGISTRY, ...files });
  const real = process.env;
  const given = Object.entries({ HOME: "~", PATH: "~/bin", VKSTRATA_REGISTRY: "~/registry", ...env });
  process.env = Object.fromEntries(given.map(([name, value]) => [name, value.replace(/(^|:)~(?=\/|$)/g, `$1${root}`)]));
  try {
    const all = await diagnose({ root, cwd: root, buildDirectory: join(root, "build"), ...options });
    expect(all.filter(({ severity, fix }) => ["warning", "error"].includes(severity) && !fix)).toEqual([]);
    const lines = all.map(({ severity, id, message, fix }) =>
      `${severity} ${id}: ${message} | ${fix}`.replaceAll(root, "~"),
    );
    /** Those of one area that are not `ok`, each as one line. */
    return (area: string) =>
      lines.filter(
        (line) => line.split(" ")[1].startsWith(area) && !line.startsWith("ok") && !line.includes("none-built"),
      );
  } finally {
    process.env = real;
  }
}

export const matching = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

export function manifest(fields: object = {}, name = "VK_LAYER_ACME_x") {
  const layer = { name, type: "GLOBAL", api_version: "1.3.0", implementation_version: "1", description: "", ...fields };
  return JSON.stringify({ file_format_version: "1.2.0", layer }, null, 2);
}

export function compileLibrary(path: string, source: string, ...flags: string[]) {
  execFileSync("c++", ["-shared", "-fPIC", "-nostdlib", "-x", "c", "-", "-x", "none", "-o", path, ...flags], {
    input: source,
  });
  return path;
}
