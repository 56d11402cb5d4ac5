import { existsSync } from "node:fs";
import { CoverageTable, deepCopy } from "@vkstrata/analysis";
import { type CaptureRecord, WorkloadJoiner } from "@vkstrata/protocol";
import { assembleReport, DEFAULT_LIMITS, shareOf } from "../build-report";
import type { ProcessReport, ReportModel } from "../model";
import { ProcessCollector } from "../process-collector";

/** Building may take this share of the time, so that a page does not keep the host from its programs. */
const SHARE_OF_TIME = 0.25;
/** The whole model travels to the page at each change. */
export const LIVE_LIMITS = { ...DEFAULT_LIMITS, timelineRecords: 30_000, frames: 20_000, sampledWorkloads: 5000 };

interface Built {
  version: number;
  model: ReportModel;
}

interface LiveProcess {
  joiner: WorkloadJoiner;
  collector: ProcessCollector;
  bytes: number;
}

/** The report of captures that grow. Each record is analysed once, as it comes, and no file is read. */
export class LiveModel {
  /** By file, the newest last. */
  private readonly processes = new Map<string, LiveProcess>();
  // A page that outlives its server must not take the next server's version for its own.
  private version = Date.now();
  private built: Built = { version: this.version, model: { processes: [], notes: [] } };
  private restsUntil = 0;

  /** Takes the next raw records of a capture, which took `bytes` in its file. */
  push(file: string, records: readonly CaptureRecord[], bytes: number): void {
    this.version++;
    if (records[0]?.kind === "process" && !this.processes.has(file)) this.begin(file);
    const process = this.processes.get(file);
    if (!process) return;
    process.bytes += bytes;
    const allBytes = [...this.processes.values()].reduce((sum, other) => sum + other.bytes, 0);
    for (const other of this.processes.values()) other.collector.setLimits(shareOf(LIVE_LIMITS, other.bytes, allBytes));
    process.collector.push(process.joiner.push(records));
  }

  latest(): Built {
    const startedAt = performance.now();
    if (this.built.version === this.version || startedAt < this.restsUntil) return this.built;
    const shaders = new CoverageTable();
    const reports = [...this.processes]
      .reverse()
      .flatMap(([file, process]) => (existsSync(file) && reportSoFar(process, shaders)) || []);
    this.built = { version: this.version, model: assembleReport(reports, [], shaders, LIVE_LIMITS) };
    this.restsUntil = startedAt + (performance.now() - startedAt) / SHARE_OF_TIME;
    return this.built;
  }

  private begin(file: string): void {
    const [oldest = ""] = this.processes.keys();
    if (this.processes.size === LIVE_LIMITS.processes) this.processes.delete(oldest);
    this.processes.set(file, { joiner: new WorkloadJoiner(), collector: new ProcessCollector(file), bytes: 0 });
  }
}

/** As if the capture ended here. */
function reportSoFar({ joiner, collector }: LiveProcess, shaders: CoverageTable): ProcessReport | undefined {
  const copy = collector.copy();
  copy.push(deepCopy(joiner).finish());
  return copy.finish(shaders);
}
