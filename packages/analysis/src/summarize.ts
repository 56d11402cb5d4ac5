import type { CaptureRecord, RecordOf } from "@vkstrata/protocol";
import { CoverageTable } from "./coverage/coverage-table";
import { type CoverageTotals, totalCoverage } from "./coverage/tally";
import { type Capture, type InputOptions, readCaptures } from "./read-captures";
import { type Severity, severityRank } from "./severity";
import { clip } from "./stages/bounds";
import { type Crash, keepCrashes } from "./stages/crashes";
import { countCustomRecords, type CustomCount } from "./stages/custom-counts";
import { type FindingGroup, groupFindings } from "./stages/finding-groups";
import { type FrameContents, groupFrames } from "./stages/frame-contents";
import { profileFrames } from "./stages/frame-profiles";
import { type FrameTimes, timeFrames } from "./stages/frame-times";
import { joinFindings } from "./stages/join-findings";
import { type LabelTotals, totalByLabel } from "./stages/label-totals";
import { collectCoverage, mergeCoverage } from "./stages/merge-coverage";
import { type AnalysisRecord, chainStages, type Emit, type Stage } from "./stages/stage";
import { totalByType, type TypeTotals } from "./stages/type-totals";

const MAX_DEVICES = 16;

export interface Summary {
  /** One for each capture that has records, in the order of the files. */
  processes: ProcessSummary[];
  /** Merged over the processes, if several counted what their shaders ran. */
  coverage?: CoverageTotals;
}

export interface ProcessSummary {
  file: string;
  program: string;
  pid: number;
  startUnixMs: number;
  /** Each kind of device once, however often it was created. */
  devices: { name: string; apiVersion: string }[];
  /** Absent if no frame ended. */
  frameTimes?: FrameTimes;
  /** These three have an entry for each layer that recorded workloads. */
  frameContents: FrameContents[];
  typeTotals: TypeTotals[];
  labelTotals: LabelTotals[];
  /** The worst first, then the costliest. */
  findings: FindingGroup[];
  /** Lost and hung devices, then dumps that were asked for. */
  crashes: Crash[];
  crashesLeftOut: number;
  customCounts: CustomCount[];
  /** Absent if no shader was counted. */
  coverage?: CoverageTotals;
  /** How many records are of kinds from a newer schema. */
  unknownRecords: number;
  /** How many a remote program had to leave out. */
  droppedRecords: number;
}

/** Reads capture files, in memory that does not grow with their length. */
export async function summarize(files: readonly string[], options: InputOptions = {}): Promise<Summary> {
  const processes: ProcessSummary[] = [];
  const shaders = new CoverageTable();
  for (const capture of readCaptures(files, options)) {
    const process = await summarizeCapture(capture, [collectCoverage(shaders)]);
    if (process) processes.push(process);
  }
  if (processes.filter(({ coverage }) => coverage).length < 2) return { processes };
  return { processes, coverage: totalCoverage(shaders.shaders(), shaders.missingHashes().length) };
}

/** Whether a device was lost or hung. */
export function hasCrashed({ crashes }: ProcessSummary): boolean {
  return crashes.some(({ reason }) => reason !== "requested");
}

/** Whether any finding is of this severity or a worse one. A lost or hung device counts as an error. */
export function hasFindingAtLeast(summary: Summary, severity: Severity): boolean {
  if (summary.processes.some(hasCrashed)) return true;
  return summary.processes.some(({ findings }) =>
    findings.some((finding) => severityRank(finding.severity) <= severityRank(severity)),
  );
}

/**
 * Summarizes one capture, which gives nothing if it has no records. The `moreStages` come after the summary's own, so
 * they see each frame's profile, each shader's summed counts, and the records that no stage consumed.
 */
export async function summarizeCapture(
  { file, batches }: Capture,
  moreStages: readonly Stage[] = [],
): Promise<ProcessSummary | undefined> {
  const summarizer = new Summarizer(file, moreStages);
  for await (const batch of batches) summarizer.push(batch);
  return summarizer.finish();
}

/** Summarizes one capture as its records come. To look before the end, finish a `deepCopy` of it. */
export class Summarizer {
  private readonly work = [profileFrames(), timeFrames(), groupFrames(), totalByType(), totalByLabel()];
  private readonly rest = [groupFindings(), joinFindings(), keepCrashes(), countCustomRecords(), mergeCoverage()];
  private summary: ProcessSummary | undefined;

  constructor(
    private readonly file: string,
    private readonly moreStages: readonly Stage[] = [],
  ) {}

  /** `see` gets what comes out of the last stage. */
  push(records: readonly CaptureRecord[], see?: Emit): void {
    const last = chainStages(this.moreStages, this.collector(see)).accept;
    const rest = chainStages(this.rest, last).accept;
    // Most records are workloads, which those stages would only pass on.
    const { accept } = chainStages(this.work, (record) => (record.kind === "workload" ? last(record) : rest(record)));
    for (const record of records) accept(record);
  }

  finish(see?: Emit): ProcessSummary | undefined {
    chainStages([...this.work, ...this.rest, ...this.moreStages], this.collector(see)).finish();
    return this.summary;
  }

  private collector(see: Emit | undefined): Emit {
    return (record) => {
      see?.(record);
      if (this.summary) collect(this.summary, record);
      else if (record.kind === "process") this.summary = emptySummary(this.file, record);
    };
  }
}

function emptySummary(file: string, { program, pid, startUnixMs }: RecordOf<"process">): ProcessSummary {
  const work = { frameContents: [], typeTotals: [], labelTotals: [] };
  const rest = { findings: [], crashes: [], crashesLeftOut: 0, customCounts: [], unknownRecords: 0, droppedRecords: 0 };
  return { file, program: clip(program), pid, startUnixMs, devices: [], ...work, ...rest };
}

function collect(summary: ProcessSummary, record: AnalysisRecord): void {
  if (record.kind === "workload") return;
  if (record.kind === "device") addDevice(summary, clip(record.name), clip(record.apiVersion));
  else if (record.kind === "frame_times") summary.frameTimes = record;
  else if (record.kind === "frame_contents") summary.frameContents.push(record);
  else if (record.kind === "type_totals") summary.typeTotals.push(record);
  else if (record.kind === "label_totals") summary.labelTotals.push(record);
  else if (record.kind === "finding_group") summary.findings.push(record);
  else if (record.kind === "custom_count") summary.customCounts.push(record);
  else if (record.kind === "crashes") Object.assign(summary, { crashes: record.kept, crashesLeftOut: record.leftOut });
  else if (record.kind === "capture_coverage") summary.coverage = record.totals;
  else if (record.kind === "dropped") summary.droppedRecords += record.records;
  else if (record.kind === "unknown") summary.unknownRecords++;
}

function addDevice({ devices }: ProcessSummary, name: string, apiVersion: string): void {
  const isKnown = devices.some((device) => device.name === name && device.apiVersion === apiVersion);
  if (!isKnown && devices.length < MAX_DEVICES) devices.push({ name, apiVersion });
}
