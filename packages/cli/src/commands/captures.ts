import {
  exportCaptures,
  formatSummary,
  SEVERITIES,
  summarize,
  type Severity,
  type ExportFormat,
  type InputOptions,
} from "@vkstrata/analysis";
import { createProgress, type Task } from "@vkstrata/builder";
import { findCaptures } from "@vkstrata/protocol";
import { UserError } from "@vkstrata/registry";
import { wantsColor, warn } from "../terminal";

const QUIET_MS = 1000;
const BAR_WIDTH = 24;

export async function summary(paths: string[]): Promise<void> {
  const result = await reading((options) => summarize(findAll(paths), options));
  process.stdout.write(formatSummary(result, { color: wantsColor(process.stdout) }));
}

export async function exportTo(
  paths: string[],
  { format, out }: { format: ExportFormat; out?: string },
): Promise<void> {
  // A progress line would get in among the records.
  const quiet = out === undefined && process.stdout.isTTY;
  if (quiet && format === "perfetto") throw new UserError("A Perfetto trace is binary. Add --out run.pftrace.");
  await reading((options) =>
    exportCaptures(findAll(paths), { ...(quiet ? { onWarning: warn } : options), format, out }),
  );
}

/** Runs work on captures, with a progress line once it turns out to be long. */
export async function reading<T>(work: (options: InputOptions) => Promise<T>): Promise<T> {
  const startedAt = Date.now();
  let task: Task | undefined;
  const endTask = (): void => {
    task?.end();
    task = undefined;
  };
  try {
    return await work({
      onWarning(message) {
        endTask();
        warn(message);
      },
      onProgress(done, total) {
        if (Date.now() - startedAt < QUIET_MS) return;
        task ??= createProgress().start("Reading captures");
        task.update(progressBar(done / Math.max(total, 1)));
      },
    });
  } finally {
    endTask();
  }
}

export function findAll(paths: string[]): string[] {
  return [...new Set(paths.flatMap((path) => findCaptures(path)))];
}

function progressBar(fraction: number): string {
  return `[${"#".repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "-")}] ${Math.floor(100 * fraction)}%`;
}

export function parseSeverity(given: string): Severity {
  const severity = SEVERITIES.find((known) => known === given.toLowerCase());
  if (severity) return severity;
  throw new UserError(`--fail-on takes one of ${SEVERITIES.join(", ")}, not ${JSON.stringify(given)}.`);
}
