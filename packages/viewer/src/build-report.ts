import {
  type Capture,
  CoverageTable,
  hasCrashed,
  type InputOptions,
  readCaptures,
  readCoverage,
} from "@vkstrata/analysis";
import { describeDropped, formatCount } from "@vkstrata/analysis/wording";
import { readCapture } from "@vkstrata/protocol";
import { buildCoverage } from "./build-coverage";
import type { ProcessReport, ReportModel } from "./model";
import { isTimed, ProcessCollector, type ProcessLimits } from "./process-collector";

/** A larger capture is read again for its timeline, which takes far less memory than holding the records. */
const MAX_HELD_CAPTURE_BYTES = 4 * 2 ** 20;

/** A long run keeps its end, which is where a crash or a live program is. The processes of a report share these. */
export const DEFAULT_LIMITS = {
  timelineRecords: 300_000,
  frames: 200_000,
  sampledWorkloads: 20_000,
  processes: 32,
  coverageRows: 100_000,
};

export type Limits = typeof DEFAULT_LIMITS;

export interface ReportOptions extends InputOptions {
  limits?: Partial<Limits>;
}

export async function buildReport(files: readonly string[], options: ReportOptions = {}): Promise<ReportModel> {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const notes: string[] = [];
  const onWarning = (message: string): void => {
    notes.push(message);
    options.onWarning?.(message);
  };
  const shown = files.slice(0, limits.processes);
  if (shown.length < files.length) {
    onWarning(
      `The report has the first ${shown.length} of ${formatCount(files.length)} captures. Name the others for a report of their own.`,
    );
  }

  const captures = readCaptures(shown, { ...options, onWarning });
  const allBytes = captures.reduce((sum, { bytes }) => sum + bytes, 0);
  const processes: ProcessReport[] = [];
  const shaders = new CoverageTable();
  for (const capture of captures) {
    const process = await reportProcess(capture, shareOf(limits, capture.bytes, allBytes), shaders, options);
    if (process) processes.push(process);
  }
  // A test suite leaves many captures, and the coverage of only some would mislead.
  await readCoverage(files.slice(shown.length), { ...options, onWarning }, shaders);
  return assembleReport(processes, notes, shaders, limits);
}

/** The limits of one process, by the size of its capture. */
export function shareOf(limits: Limits, bytes: number, allBytes: number): ProcessLimits {
  const share = Math.max(bytes / (allBytes || 1), 1 / limits.processes);
  return {
    timelineRecords: Math.ceil(limits.timelineRecords * share),
    frames: Math.ceil(limits.frames * share),
    sampledWorkloads: Math.ceil(limits.sampledWorkloads * share),
  };
}

export function assembleReport(
  processes: ProcessReport[],
  notes: string[],
  shaders: CoverageTable,
  limits: Limits,
): ReportModel {
  return {
    processes: processes.toSorted((a, b) => Number(hasCrashed(b.summary)) - Number(hasCrashed(a.summary))),
    notes: [...notes, ...processes.flatMap(({ summary }) => describeDropped(summary.droppedRecords))],
    coverage: buildCoverage(shaders, limits.coverageRows),
  };
}

async function reportProcess(
  { file, bytes, batches }: Capture,
  limits: ProcessLimits,
  shaders: CoverageTable,
  { onProgress }: InputOptions,
): Promise<ProcessReport | undefined> {
  const isHeld = bytes <= MAX_HELD_CAPTURE_BYTES;
  const collector = new ProcessCollector(file);
  collector.setLimits(isHeld ? limits : { ...limits, timelineRecords: 0 });
  for await (const batch of batches) collector.push(batch);
  if (isHeld) return collector.finish(shaders);

  const timeline = collector.beginTimeline();
  const first = Math.max(0, collector.timedCount - limits.timelineRecords);
  let seen = 0;
  for await (const batch of readCapture(file, { onProgress: (done) => onProgress?.(Math.min(done, bytes), bytes) })) {
    timeline.add(batch.filter((record) => isTimed(record) && ++seen > first && seen <= collector.timedCount));
    // The file grows if its program is still running.
    if (seen >= collector.timedCount) break;
  }
  return collector.finish(shaders, timeline, first);
}
