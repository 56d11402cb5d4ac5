import type { RecordOf } from "@vkstrata/protocol";
import { type InputOptions, readCaptures } from "../read-captures";
import { clip, perLayer } from "../stages/bounds";
import { timedLayer } from "../stages/timed-layer";
import { LabelTree } from "../stages/label-tree";
import { type AnalysisRecord, observe } from "../stages/stage";
import { type ProcessSummary, summarizeCapture } from "../summarize";
import { type Estimate, Series } from "./series";

const MAX_METRICS_PER_LABEL = 32;

export interface Measurement extends Estimate {
  /** Absent for the frame as a whole. */
  labels?: string[];
  /** `frame time`, `GPU time`, `CPU time`, `workloads`, `draws` or a counter's name. */
  metric: string;
  isTime: boolean;
}

export interface MeasuredProcess {
  summary: ProcessSummary;
  measurements: Measurement[];
}

class LabelSeries {
  readonly gpuNs = new Series();
  readonly workloads = new Series();
  readonly draws = new Series();
  readonly counters = new Map<string, Series>();

  counter(name: string): Series | undefined {
    if (!this.counters.has(name) && this.counters.size < MAX_METRICS_PER_LABEL) this.counters.set(name, new Series());
    return this.counters.get(name);
  }

  absorb(other: LabelSeries): void {
    for (const key of ["gpuNs", "workloads", "draws"] as const) this[key].absorb(other[key]);
    for (const [name, series] of other.counters) this.counter(name)?.absorb(series);
  }
}

function labelTree(): LabelTree<LabelSeries> {
  return new LabelTree(
    () => new LabelSeries(),
    (into, from) => into.absorb(from),
  );
}

/** Samples each frame but the first, which holds the start-up. In a program without frames, each submission. */
class Sampler {
  private layers = perLayer(labelTree);
  private readonly whole = { "frame time": new Series(), "GPU time": new Series(), "CPU time": new Series() };
  private hasFrames = false;

  add(record: AnalysisRecord): void {
    if (record.kind === "workload") {
      this.addWorkload(record);
    } else if (record.kind === "frame" && !this.hasFrames) {
      this.hasFrames = true;
      this.layers = perLayer(labelTree);
    } else if (record.kind === "frame_profile" && record.frame > 0) {
      const { frame, durationNs, gpuNs, cpuNs } = record;
      this.whole["frame time"].add(frame, durationNs);
      if (gpuNs !== undefined) this.whole["GPU time"].add(frame, gpuNs);
      if (cpuNs !== undefined) this.whole["CPU time"].add(frame, cpuNs);
    }
  }

  measurements(layer: string): Measurement[] {
    const found: Measurement[] = [];
    const add = (labels: string[] | undefined, metric: string, series: Series, isTime = false): void => {
      const estimate = series.estimate();
      if (estimate) found.push({ labels, metric, isTime, ...estimate });
    };
    for (const [metric, series] of Object.entries(this.whole)) add(undefined, metric, series, true);
    for (const { labels, value } of this.layers.at(layer).rows()) {
      add(labels, "GPU time", value.gpuNs, true);
      add(labels, "workloads", value.workloads);
      add(labels, "draws", value.draws);
      for (const [name, series] of value.counters) add(labels, name, series);
    }
    return found;
  }

  private addWorkload(workload: RecordOf<"workload">): void {
    if (this.hasFrames && workload.frame === 0) return;
    const period = this.hasFrames ? workload.frame : (workload.submission ?? workload.submitNs);
    const series = this.layers.at(workload.layer).at(workload.labels);
    series.workloads.add(period, 1);
    series.draws.add(period, workload.draws);
    if (workload.gpuNs !== undefined) series.gpuNs.add(period, workload.gpuNs);
    for (const name in workload.counters) {
      const value = workload.counters[name] ?? NaN;
      if (Number.isFinite(value)) series.counter(clip(name))?.add(period, value);
    }
  }
}

export async function measure(files: readonly string[], options: InputOptions): Promise<MeasuredProcess[]> {
  const processes: MeasuredProcess[] = [];
  for (const capture of readCaptures(files, options)) {
    const sampler = new Sampler();
    const summary = await summarizeCapture(capture, [observe((record) => sampler.add(record))]);
    if (summary)
      processes.push({ summary, measurements: sampler.measurements(timedLayer(summary.labelTotals)?.layer ?? "") });
  }
  return processes;
}
