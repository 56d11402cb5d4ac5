/** All that the page shows, as plain JSON. Long lists are kept as columns, which are smaller and faster to draw. */
import type {
  CoverageTotals,
  Fact,
  LabelRow,
  ProcessSummary,
  SliceCategory,
  Track,
  Verdict,
  Ways,
} from "@vkstrata/analysis";

export interface ReportModel {
  /** Those that crashed first. */
  processes: ProcessReport[];
  /** Warnings of the reader, and what was left out of the report as a whole. */
  notes: string[];
  /** Merged over all captures. Absent if no shader was counted. */
  coverage?: CoverageReport;
}

export interface CoverageReport {
  totals: CoverageTotals;
  /** Source files, then the shaders that have no source. */
  listings: CoverageListing[];
  /** What was left out, a sentence each. */
  leftOut: string[];
}

export interface CoverageListing {
  name: string;
  unit: "Line" | "Block";
  tallies: Partial<Pick<CoverageTotals, "lines" | "blocks" | "ways">>;
  /** Empty if they were left out for size. */
  rows: CoverageRow[];
}

export interface CoverageRow {
  /** Absent for a `#line` directive. */
  number?: number;
  text: string;
  /** Absent for a line without code. */
  count?: number;
  branches?: Ways[];
}

export interface ProcessReport {
  summary: ProcessSummary;
  verdict: Verdict;
  frames: FrameColumns;
  timeline: Timeline;
  samples: Samples;
  /** What was left out for size, a sentence each. */
  leftOut: string[];
}

export interface FrameColumns {
  frame: number[];
  startNs: number[];
  durationNs: number[];
  gpuNs: (number | null)[];
  cpuNs: (number | null)[];
}

export interface Timeline {
  /** From the top down. */
  tracks: (Track & { rows: TimelineRow[] })[];
  looks: SliceLook[];
  /** A path of labels is one fact for each label, since paths seldom repeat and their labels do. */
  facts: Fact[];
}

/** Slices that do not overlap, in the order of time. */
export interface TimelineRow {
  startNs: number[];
  lengthNs: number[];
  /** An index into `looks`. */
  look: number[];
  /** Indices into `facts`. */
  facts: number[][];
  frame: number[];
  /** Equal for a call that submits and for its workloads, and 0 for the rest. */
  call: number[];
}

/** What equal slices of different frames share. */
export interface SliceLook {
  name: string;
  category: SliceCategory;
}

/** The workloads of the frames that the profile layer sampled. */
export interface Samples {
  counterNames: string[];
  frames: { frame: number; rows: (LabelRow & { type: string })[] }[];
}
