import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import { WORKER_PROJECT } from "../build";
import { installed } from "../world/installed";

/** As glslang names them. */
export type ShaderStage =
  | "vert"
  | "tesc"
  | "tese"
  | "geom"
  | "frag"
  | "comp"
  | "task"
  | "mesh"
  | "rgen"
  | "rmiss"
  | "rchit"
  | "rahit"
  | "rint"
  | "rcall";

/** Compiles GLSL, which is version 450 unless it says otherwise. The result is cached in the build folder. */
export function compileGlsl(stage: ShaderStage, source: string, target = "vulkan1.0"): Uint32Array {
  const compiler = installed("glslang");
  const input = source.includes("#version") ? source.trimStart() : `#version 450\n#line 1\n${source}`;
  const key = createHash("sha1")
    .update(JSON.stringify([statSync(compiler).mtimeMs, stage, target, input]))
    .digest("hex");
  const folder = join(buildPaths().root, WORKER_PROJECT, "shaders");
  const path = join(folder, `${key}.spv`);
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    // Another test may be compiling the same shader.
    const partial = `${path}.${process.pid}`;
    const { status, stdout, stderr } = spawnSync(
      compiler,
      ["--stdin", "-S", stage, "--target-env", target, "-o", partial],
      { input, encoding: "utf8" },
    );
    if (status !== 0) throw new Error(`The ${stage} shader does not compile:\n${stdout}${stderr}`);
    renameSync(partial, path);
  }
  return new Uint32Array(new Uint8Array(readFileSync(path)).buffer);
}
