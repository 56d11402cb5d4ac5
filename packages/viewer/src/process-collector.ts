import {
  type AnalysisRecord,
  clip,
  clipLabels,
  collectCoverage,
  type CoverageTable,
  deepCopy,
  type FrameProfile,
  isSampled,
  Summarizer,
  verdictOf,
} from "@vkstrata/analysis";
import { counted, formatCount } from "@vkstrata/analysis/wording";
import type { CaptureRecord, RecordOf } from "@vkstrata/protocol";
import { TimelineBuilder } from "./build-timeline";
import { Latest } from "./latest";
import type { FrameColumns, ProcessReport, Samples } from "./model";
import { trimCrash } from "./trim-crash";

const MAX_COUNTERS = 64;
const MAX_QUEUES = 64;
const TIMED_KINDS = new Set(["frame", "submission", "present", "wait", "pipeline", "queue_label", "custom"]);

export interface ProcessLimits {
  timelineRecords: number;
  frames: number;
  sampledWorkloads: number;
}

type FrameRow = Pick<FrameProfile, keyof FrameColumns>;

export function isTimed({ kind }: CaptureRecord): boolean {
  return kind === "workload" || TIMED_KINDS.has(kind);
}

/** Gathers one process's part of the report as its records come. */
export class ProcessCollector {
  private summarizer: Summarizer;
  private timed = new Latest<CaptureRecord>(0);
  private sampled = new Latest<RecordOf<"workload">>(0);
  private frames = new Latest<FrameRow>(0);
  private queues = new Latest<CaptureRecord>(MAX_QUEUES);

  constructor(private readonly file: string) {
    this.summarizer = new Summarizer(file);
  }

  setLimits({ timelineRecords, frames, sampledWorkloads }: ProcessLimits): void {
    this.timed.setLimit(timelineRecords);
    this.frames.setLimit(frames);
    this.sampled.setLimit(sampledWorkloads);
  }

  /** How many records had a place in the timeline. */
  get timedCount(): number {
    return this.timed.count;
  }

  push(records: readonly CaptureRecord[]): void {
    for (const record of records) {
      if (isTimed(record)) this.timed.add(record);
      if (record.kind === "queue") this.queues.add(record);
      if (record.kind === "workload" && isSampled(record)) this.sampled.add(record);
    }
    this.summarizer.push(records, (record) => this.keepFrame(record));
  }

  /** One that can be finished while this one goes on. */
  copy(): ProcessCollector {
    const copy = new ProcessCollector(this.file);
    copy.summarizer = deepCopy(this.summarizer);
    copy.timed = this.timed.copy();
    copy.sampled = this.sampled.copy();
    copy.frames = this.frames.copy();
    copy.queues = this.queues.copy();
    return copy;
  }

  /** A timeline with the records that were kept for it. */
  beginTimeline(): TimelineBuilder {
    const timeline = new TimelineBuilder();
    timeline.add(this.queues.items());
    timeline.add(this.timed.items());
    return timeline;
  }

  /** Gives nothing if there were no records. `timedLeftOut` is how many records `timeline` lacks. */
  finish(
    shaders: CoverageTable,
    timeline = this.beginTimeline(),
    timedLeftOut = this.timed.dropped,
  ): ProcessReport | undefined {
    const { frames, sampled } = this;
    const coverage = collectCoverage(shaders);
    const summary = this.summarizer.finish((record) => coverage.accept(record, (seen) => this.keepFrame(seen)));
    if (!summary) return undefined;
    summary.crashes.forEach(trimCrash);
    timeline.add(summary.crashes.toSorted((a, b) => a.timeNs - b.timeNs));

    const leftOut = [
      frames.dropped > 0 && `The frame chart leaves out the first ${counted(frames.dropped, "frame")}.`,
      timedLeftOut > 0 && `The timeline leaves out the first ${formatCount(timedLeftOut)} workloads, calls and frames.`,
      sampled.dropped > 0 && `Single frames' counters leave out the first ${counted(sampled.dropped, "workload")}.`,
    ].filter((text) => text !== false);

    return {
      summary,
      verdict: verdictOf(summary),
      frames: frameColumns(frames.items()),
      timeline: timeline.finish(),
      samples: samplesOf(sampled.items()),
      leftOut,
    };
  }

  private keepFrame(record: AnalysisRecord): void {
    if (record.kind !== "frame_profile") return;
    const { frame, startNs, durationNs, gpuNs, cpuNs } = record;
    this.frames.add({ frame, startNs, durationNs, gpuNs, cpuNs });
  }
}

function frameColumns(frames: readonly FrameRow[]): FrameColumns {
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
