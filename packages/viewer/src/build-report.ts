import {
  type Capture,
  clip,
  clipLabels,
  collectCoverage,
  CoverageTable,
  type FrameProfile,
  hasCrashed,
  type InputOptions,
  isSampled,
  observe,
  readCaptures,
  readCoverage,
  summarizeCapture,
  verdictOf,
} from "@vkstrata/analysis";
import { counted, describeDropped, formatCount } from "@vkstrata/analysis/wording";
import type { CaptureRecord, RecordOf } from "@vkstrata/protocol";
import { buildCoverage } from "./build-coverage";
import { buildTimeline } from "./build-timeline";
import { Latest } from "./latest";
import type { FrameColumns, ProcessReport, ReportModel, Samples } from "./model";
import { trimCrash } from "./trim-crash";

const MAX_COUNTERS = 64;
const MAX_QUEUES = 64;
const TIMED_KINDS = new Set([
  "workload",
  "frame",
  "submission",
  "present",
  "wait",
  "pipeline",
  "queue_label",
  "custom",
]);

/** A long run keeps its end, which is where a crash or a live program is. The processes of a report share these. */
export const DEFAULT_LIMITS = {
  timelineRecords: 300_000,
  frames: 200_000,
  sampledWorkloads: 20_000,
  processes: 32,
  coverageRows: 100_000,
};

export interface ReportOptions extends InputOptions {
  limits?: Partial<typeof DEFAULT_LIMITS>;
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
    const process = await reportProcess(
      capture,
      limits,
      Math.max(capture.bytes / (allBytes || 1), 1 / limits.processes),
      shaders,
    );
    if (process) processes.push(process);
    notes.push(...describeDropped(process?.summary.droppedRecords ?? 0));
  }
  // A test suite leaves many captures, and the coverage of only some would mislead.
  await readCoverage(files.slice(shown.length), { ...options, onWarning }, shaders);
  processes.sort((a, b) => Number(hasCrashed(b.summary)) - Number(hasCrashed(a.summary)));
  return { processes, notes, coverage: buildCoverage(shaders, limits.coverageRows) };
}

async function reportProcess(
  capture: Capture,
  limits: typeof DEFAULT_LIMITS,
  share: number,
  shaders: CoverageTable,
): Promise<ProcessReport | undefined> {
  const latest = <Item>(limit: number): Latest<Item> => new Latest(Math.ceil(limit * share));
  const sampled = latest<RecordOf<"workload">>(limits.sampledWorkloads);
  const timed = latest<CaptureRecord>(limits.timelineRecords);
  const frames = latest<FrameProfile>(limits.frames);
  const queues = new Latest<CaptureRecord>(MAX_QUEUES);

  async function* watched(): AsyncGenerator<CaptureRecord[], void> {
    for await (const batch of capture.batches) {
      for (const record of batch) {
        if (TIMED_KINDS.has(record.kind)) timed.add(record);
        if (record.kind === "queue") queues.add(record);
        if (record.kind === "workload" && isSampled(record)) sampled.add(record);
      }
      yield batch;
    }
  }
  const keepFrames = observe((record) => {
    if (record.kind === "frame_profile") frames.add(record);
  });
  const summary = await summarizeCapture({ ...capture, batches: watched() }, [keepFrames, collectCoverage(shaders)]);
  if (!summary) return undefined;
  summary.crashes.forEach(trimCrash);

  const leftOut = [
    frames.dropped > 0 && `The frame chart leaves out the first ${counted(frames.dropped, "frame")}.`,
    timed.dropped > 0 && `The timeline leaves out the first ${formatCount(timed.dropped)} workloads, calls and frames.`,
    sampled.dropped > 0 && `Single frames' counters leave out the first ${counted(sampled.dropped, "workload")}.`,
  ].filter((text) => text !== false);

  return {
    summary,
    verdict: verdictOf(summary),
    frames: frameColumns(frames.items()),
    timeline: buildTimeline([
      ...queues.items(),
      ...timed.items(),
      ...summary.crashes.toSorted((a, b) => a.timeNs - b.timeNs),
    ]),
    samples: samplesOf(sampled.items()),
    leftOut,
  };
}

function frameColumns(frames: readonly FrameProfile[]): FrameColumns {
  return {
    frame: frames.map(({ frame }) => frame),
    startNs: frames.map(({ startNs }) => startNs),
    durationNs: frames.map(({ durationNs }) => durationNs),
    gpuNs: frames.map(({ gpuNs }) => gpuNs ?? null),
    cpuNs: frames.map(({ cpuNs }) => cpuNs ?? null),
  };
}

function samplesOf(workloads: readonly RecordOf<"workload">[]): Samples {
  const names = [...new Set(workloads.flatMap(({ counters }) => Object.keys(counters)))].slice(0, MAX_COUNTERS);
  const frames = new Map<number, Samples["frames"][number]>();
  for (const { frame, type, labels, draws, gpuNs, counters } of workloads) {
    if (!frames.has(frame)) frames.set(frame, { frame, rows: [] });
    const values = names.map((name) => (Number.isFinite(counters[name]) ? counters[name] : undefined));
    frames.get(frame)?.rows.push({ type, labels: clipLabels(labels), workloads: 1, draws, gpuNs, counters: values });
  }
  return { counterNames: names.map((name) => clip(name)), frames: [...frames.values()] };
}
