import { realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { compileFunction } from "node:vm";
import * as model from "@vkstrata/model";
import * as registry from "@vkstrata/registry";
import { build, type BuildFailure, type Plugin } from "esbuild";
import type { z } from "zod";
import * as generator from "./index";

const { didYouMean, readText, UserError } = registry;

const MAX_SOURCE_BYTES = 4 * 1024 * 1024;

/** A user's layer needs no node_modules: these imports resolve to the vkstrata that builds it. */
const OWN_PACKAGES: Record<string, unknown> = {
  "@vkstrata/generator": generator,
  "@vkstrata/model": model,
  "@vkstrata/registry": registry,
};

const decodeSources: Plugin = {
  name: "decode-sources",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      statSync(path).size > MAX_SOURCE_BYTES
        ? { errors: [{ text: `${path} is larger than 4 MiB, the limit for a config's source` }] }
        : { contents: readText(path), loader: "ts" },
    );
  },
};

export interface LoadedConfig<Config> {
  config: Config;
  /** The file and all that it imports, packages aside. */
  configFiles: string[];
}

/** Runs a TypeScript config file, with what it imports, and checks its default export. */
export async function loadConfig<Schema extends z.ZodType>(
  file: string,
  schema: Schema,
): Promise<LoadedConfig<z.output<Schema>>> {
  const { code, configFiles } = await bundle(file);
  const exported = run(file, code);
  if (exported === undefined) throw new UserError(`${file} exports nothing. Write: export default defineLayer({ … });`);
  const parsed = schema.safeParse(exported);
  if (parsed.success) return { config: parsed.data, configFiles };
  const keys = "shape" in schema ? Object.keys(schema.shape as object) : [];
  throw new UserError(parsed.error.issues.map((issue) => `${file}: ${describeIssue(issue, keys)}`).join("\n"));
}

async function bundle(file: string): Promise<{ code: string; configFiles: string[] }> {
  try {
    // esbuild names inputs by their real paths, from the real working folder.
    const folder = realpathSync(dirname(file));
    const { outputFiles, metafile } = await build({
      entryPoints: [file],
      absWorkingDir: dirname(file),
      bundle: true,
      write: false,
      metafile: true,
      platform: "node",
      packages: "external",
      tsconfigRaw: {},
      logLevel: "silent",
      plugins: [decodeSources],
    });
    return {
      code: outputFiles.map(({ text }) => text).join(""),
      configFiles: Object.keys(metafile.inputs).map((path) => resolve(folder, path)),
    };
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (!first) throw error;
    const { location, text } = first;
    throw new UserError(`${location ? `${resolve(dirname(file), location.file)}:${location.line}` : file}: ${text}`);
  }
}

function run(file: string, code: string): unknown {
  const load = (name: string): unknown => {
    if (Object.hasOwn(OWN_PACKAGES, name)) return OWN_PACKAGES[name];
    return createRequire(name.startsWith("@vkstrata/") ? __filename : file)(name);
  };
  const module: { exports: { default?: unknown } } = { exports: {} };
  try {
    compileFunction(code, ["module", "require"], { filename: file })(module, load);
  } catch (error) {
    throw new UserError(`${file}: ${(error as Error).message.split("\n", 1).join()}`, { cause: error });
  }
  return module.exports.default;
}

function describeIssue(issue: z.core.$ZodIssue, topKeys: string[]): string {
  const where = issue.path.length > 0 ? `${issue.path.map(String).join(".")}: ` : "";
  if (issue.code === "invalid_key") return where + issue.issues.map(({ message }) => message).join(", ");
  if (issue.code !== "unrecognized_keys" || where !== "") return where + issue.message;
  return issue.keys.map((key) => `there is no key ${JSON.stringify(key)}.${didYouMean(key, topKeys)}`).join(" ");
}
