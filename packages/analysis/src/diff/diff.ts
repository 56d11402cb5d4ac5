import { UserError } from "@vkstrata/registry";
import type { InputOptions } from "../read-captures";
import { severityRank } from "../severity";
import type { FindingGroup } from "../stages/finding-groups";
import { crashesAsFindings } from "../stages/crashes";
import { measure, type MeasuredProcess, type Measurement } from "./measure";

/** With fewer samples, a time's spread says nothing. */
export const MIN_TIME_SAMPLES = 5;
const MIN_RELATIVE_TIME_NOISE = 0.03;
const DEFAULT_MIN_CHANGE_NS = 50_000;

/** A median that moved by more than its noise. */
export interface Change extends Pick<Measurement, "labels" | "metric" | "isTime"> {
  before: number;
  after: number;
  noise: number;
}

export interface ProcessDiff {
  program: string;
  /** Times first, each kind with the largest change first. */
  changes: Change[];
  /** How many times had enough samples on both sides. */
  comparedTimes: number;
  newLabels: string[][];
  goneLabels: string[][];
}

export interface Diff {
  /** By layer and ID over all processes. A crash counts as an error. */
  newFindings: FindingGroup[];
  goneFindings: FindingGroup[];
  processes: ProcessDiff[];
  /** The programs of processes that have no counterpart. */
  newPrograms: string[];
  gonePrograms: string[];
}

export interface DiffOptions extends InputOptions {
  /** A time that changes by less is taken as unchanged. The default is 50 µs. */
  minChangeNs?: number;
}

/** Compares two runs. Processes are paired by program, in order; a lone one on each side is a pair in any case. */
export async function diffCaptures(
  before: readonly string[],
  after: readonly string[],
  options: DiffOptions = {},
): Promise<Diff> {
  const [old, current] = [await measure(before, options), await measure(after, options)];
  if (old.length === 0 || current.length === 0) {
    throw new UserError(
      `The ${old.length === 0 ? "first" : "second"} run has no records, so there is nothing to compare. Capture it again.`,
    );
  }
  const unpaired = [...old];
  const processes: ProcessDiff[] = [];
  const newPrograms: string[] = [];
  for (const process of current) {
    const isLone = old.length === 1 && current.length === 1;
    const index = unpaired.findIndex(({ summary }) => isLone || summary.program === process.summary.program);
    const [partner] = index < 0 ? [] : unpaired.splice(index, 1);
    if (partner) processes.push(diffProcess(partner, process, options.minChangeNs ?? DEFAULT_MIN_CHANGE_NS));
    else newPrograms.push(process.summary.program);
  }
  return {
    newFindings: findingsOnlyIn(current, old),
    goneFindings: findingsOnlyIn(old, current),
    processes,
    newPrograms,
    gonePrograms: unpaired.map(({ summary }) => summary.program),
  };
}

function findingsOnlyIn(these: readonly MeasuredProcess[], others: readonly MeasuredProcess[]): FindingGroup[] {
  const all = (processes: readonly MeasuredProcess[]): FindingGroup[] =>
    processes.flatMap(({ summary }) => [...crashesAsFindings(summary.crashes), ...summary.findings]);
  const keyOf = ({ layer, id }: FindingGroup): string => JSON.stringify([layer, id]);
  const seen = new Set(all(others).map(keyOf));
  return all(these)
    .sort((a, b) => severityRank(a.severity) - severityRank(b.severity))
    .filter((group) => !seen.has(keyOf(group)) && seen.add(keyOf(group)));
}

function diffProcess(old: MeasuredProcess, current: MeasuredProcess, minChangeNs: number): ProcessDiff {
  const keyOf = ({ labels, metric, isTime }: Measurement): string => JSON.stringify([labels, metric, isTime]);
  const earlier = new Map(old.measurements.map((measurement) => [keyOf(measurement), measurement]));
  const changes: Change[] = [];
  let comparedTimes = 0;
  for (const after of current.measurements) {
    const { labels, metric, isTime } = after;
    const before = earlier.get(keyOf(after));
    if (!before || (isTime && Math.min(before.samples, after.samples) < MIN_TIME_SAMPLES)) continue;
    if (isTime) comparedTimes++;
    const floor = isTime ? Math.max(minChangeNs, MIN_RELATIVE_TIME_NOISE * before.median) : 0;
    const noise = Math.max(floor, noiseOf(before, after));
    if (Math.abs(after.median - before.median) <= noise) continue;
    changes.push({ labels, metric, isTime, before: before.median, after: after.median, noise });
  }
  const size = ({ before, after, isTime }: Change): number =>
    Math.abs(after - before) / (isTime ? 1 : Math.max(Math.abs(before), Math.abs(after)));
  return {
    program: current.summary.program,
    changes: changes.sort((a, b) => Number(b.isTime) - Number(a.isTime) || size(b) - size(a)),
    comparedTimes,
    newLabels: labelsOnlyIn(current, old),
    goneLabels: labelsOnlyIn(old, current),
  };
}

/**
 * The mean spread of the two runs, and more where they are short. It does not shrink below that for long ones, as
 * a standard error would: frames of one run share their clock speeds and their neighbours on the machine.
 */
function noiseOf(a: Measurement, b: Measurement): number {
  return ((a.spread + b.spread) / 2) * Math.max(1, 4 * Math.sqrt(1 / a.samples + 1 / b.samples));
}

function labelsOnlyIn(these: MeasuredProcess, others: MeasuredProcess): string[][] {
  const paths = ({ measurements }: MeasuredProcess): string[][] =>
    measurements.flatMap(({ labels, metric }) => (labels && metric === "workloads" ? [labels] : []));
  const known = new Set(paths(others).map((labels) => JSON.stringify(labels)));
  return paths(these).filter((labels) => !known.has(JSON.stringify(labels)));
}
