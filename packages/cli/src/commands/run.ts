import { relative } from "node:path";
import { formatSummary, hasFindingAtLeast, summarize } from "@vkstrata/analysis";
import { exitLike, runUnderLayers } from "@vkstrata/launcher";
import { UserError } from "@vkstrata/registry";
import { reportFailure, say, wantsColor, warn } from "../terminal";
import { parseSeverity, reading } from "./captures";
import { launchOptions, type LaunchFlags } from "./env";

export async function run(command: string[], flags: LaunchFlags & { failOn?: string }): Promise<void> {
  const failOn = flags.failOn === undefined ? undefined : parseSeverity(flags.failOn);
  const result = await runUnderLayers(command, launchOptions(flags));
  const { captures, captureDirectory, signal } = result;
  if (signal) say(`the program was ended by ${signal}.`);
  if (captures.length === 0) {
    warn(
      "the program wrote no capture. It created no Vulkan instance, or the loader did not load the layers: VK_LOADER_DEBUG=layer shows which.",
    );
    exitLike(result);
    return;
  }

  try {
    const summary = await reading((options) => summarize(captures, options));
    process.stderr.write(`\n${formatSummary(summary, { color: wantsColor(process.stderr) })}\n`);
    say(`captures are in ${shortPath(captureDirectory)}`);
    // The folder may hold older captures too.
    const source = captures.length === 1 ? (captures[0] as string) : captureDirectory;
    say(`to see them in a browser: vkstrata report --open ${shellWord(shortPath(source))}`);
    if (failOn && hasFindingAtLeast(summary, failOn))
      throw new UserError(`there are findings, and --fail-on is ${failOn}.`);
  } catch (error) {
    reportFailure(error);
    // A gate must not pass on captures that could not be read.
    if (failOn) return;
  }
  exitLike(result);
}

function shortPath(path: string): string {
  const short = relative(".", path);
  return short === "" || short.startsWith("..") ? path : short;
}

function shellWord(path: string): string {
  const safe = path.replace(/^-/, "./-");
  return /^[\w./+:=@,-]+$/.test(safe) ? safe : `'${safe.replaceAll("'", "'\\''")}'`;
}
