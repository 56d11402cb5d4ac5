import { createProgress } from "@vkstrata/builder";
import {
  bundleLayers,
  diagnose,
  formatDiagnoses,
  installLayers,
  uninstallLayers,
  verifyBundle,
} from "@vkstrata/deploy";
import { shellWord } from "@vkstrata/launcher";
import { UserError } from "@vkstrata/registry";
import { printable, say, warn } from "../terminal";

interface Flags {
  layers?: string[];
  buildDir?: string;
}

export async function install(flags: Flags & { prefix?: string; implicit?: boolean; always?: boolean }): Promise<void> {
  const { layers, prefix, buildDir: buildDirectory } = flags;
  const mode = flags.always ? "always" : flags.implicit ? "implicit" : "explicit";
  const options = { layers, prefix, mode, buildDirectory, progress: createProgress(), onWarning: warn } as const;
  for (const layer of await installLayers(options)) {
    const effect = layer.mode === "always" ? "it is on in every program, and off with" : "turn it on with";
    print(`Installed ${layer.manifest}\n  ${effect} ${layer.switch}`);
  }
}

export async function uninstall({ layers, prefix }: Flags & { prefix?: string }): Promise<void> {
  const { removed, kept } = await uninstallLayers({ layers, prefix, progress: createProgress(), onWarning: warn });
  for (const name of removed) print(`Removed ${name}`);
  if (removed.length + kept.length === 0) say(`Nothing is installed ${prefix ? `under ${prefix}` : "for this user"}.`);
}

export async function bundle(
  flags: Flags & { set?: string[]; out: string; verify?: string; expect?: string },
): Promise<void> {
  const { layers, set: settings, out, buildDir: buildDirectory } = flags;
  if (flags.verify !== undefined) {
    verify(flags.verify, flags.expect);
    return;
  }
  if (!layers) throw new UserError("Give --layers to write a bundle, or --verify to check one.");
  const made = await bundleLayers({
    layers,
    settings,
    out,
    buildDirectory,
    progress: createProgress(),
    onWarning: warn,
  });
  say(
    `Bundled ${made.layers.join(", ")} for ${made.platform}. Start a program with: ${shellWord(made.script)} PROGRAM`,
  );
  print(made.hash);
}

function verify(folder: string, expected?: string): void {
  const { hash, files, problems } = verifyBundle(folder, expected);
  if (problems.length > 0) {
    const lines = problems.map(({ path, message }) => `  ${path} ${message}\n`).join("");
    throw new UserError(`${folder} fails the check:\n${lines}Copy the bundle again, or write it anew.`);
  }
  say(`All ${files} files of ${folder} are as they were bundled.`);
  print(hash);
}

export async function doctor(
  manifests: string[],
  flags: Flags & { json?: boolean; strict?: boolean; registry?: string },
): Promise<void> {
  const diagnoses = await diagnose({ manifests, registry: flags.registry, buildDirectory: flags.buildDir });
  const ok = !diagnoses.some(({ severity }) => severity === "error" || (flags.strict && severity === "warning"));
  if (flags.json) console.log(JSON.stringify({ ok, diagnoses }, null, 2));
  else print(formatDiagnoses(diagnoses));
  if (!ok) process.exitCode = 1;
}

function print(text: string): void {
  console.log(printable(text));
}
