import { exportCaptures, formatSummary, summarize, type ExportFormat, type InputOptions } from "@vkstrata/analysis";
import { createProgress, type Task } from "@vkstrata/builder";
import { findCaptures } from "@vkstrata/protocol";
import { wantsColor, warn } from "../terminal";

const QUIET_MS = 1000;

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
        task.update(`${Math.floor((100 * done) / Math.max(total, 1))}%`);
      },
    });
  } finally {
    endTask();
  }
}

function findAll(paths: string[]): string[] {
  return [...new Set(paths.flatMap((path) => findCaptures(path)))];
}
