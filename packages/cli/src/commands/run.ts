import { relative } from "node:path";
import { formatSummary, hasFindingAtLeast, SEVERITIES, summarize, type Severity } from "@vkstrata/analysis";
import { exitLike, runUnderLayers } from "@vkstrata/launcher";
import { UserError } from "@vkstrata/registry";
import { reportFailure, say, wantsColor, warn } from "../terminal";
import { reading } from "./captures";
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
    if (failOn && hasFindingAtLeast(summary, failOn))
      throw new UserError(`there are findings, and --fail-on is ${failOn}.`);
  } catch (error) {
    reportFailure(error);
    // A gate must not pass on captures that could not be read.
    if (failOn) return;
  }
  exitLike(result);
}

function parseSeverity(given: string): Severity {
  const severity = SEVERITIES.find((known) => known === given.toLowerCase());
  if (severity) return severity;
  throw new UserError(`--fail-on takes one of ${SEVERITIES.join(", ")}, not ${JSON.stringify(given)}.`);
}

function shortPath(path: string): string {
  const short = relative(".", path);
  return short === "" || short.startsWith("..") ? path : short;
}
