export { CoverageTable, type ShaderCoverage } from "./coverage/coverage-table";
export { coverageByFile, type FileCoverage, placesOf, type Ways, waysOf } from "./coverage/file-coverage";
export { readCoverage } from "./coverage/read-coverage";
export { rowsByLine } from "./coverage/source-rows";
export { type CoverageTotals, type Tally, tallyFiles, tallyShaders, totalCoverage } from "./coverage/tally";
export { deepCopy } from "./deep-copy";
export { type Change, type Diff, diffCaptures, type DiffOptions, type ProcessDiff } from "./diff/diff";
export { formatDiff } from "./diff/format-diff";
export { checkThresholds, type Thresholds } from "./diff/thresholds";
export { EXPORT_FORMATS, exportCaptures, type ExportFormat, type ExportOptions } from "./export/export-captures";
export { writeToFile } from "./export/write-output";
export { type Capture, type InputOptions, readCaptures } from "./read-captures";
export { SEVERITIES, type Severity } from "./severity";
export { clip, clipLabels } from "./stages/bounds";
export { type Crash, keepCrashes } from "./stages/crashes";
export { countCustomRecords } from "./stages/custom-counts";
export { type FindingGroup, groupFindings } from "./stages/finding-groups";
export { groupFrames } from "./stages/frame-contents";
export { type Bound, type FrameProfile, profileFrames } from "./stages/frame-profiles";
export { type FrameStatistics, type FrameTimes, type Hitch, timeFrames } from "./stages/frame-times";
export { joinFindings } from "./stages/join-findings";
export { type LabelRow, type LabelTotals, totalByLabel } from "./stages/label-totals";
export { collectCoverage, mergeCoverage } from "./stages/merge-coverage";
export { type AnalysisRecord, type DerivedRecord, type Emit, observe, runStages, type Stage } from "./stages/stage";
export { totalByType } from "./stages/type-totals";
export {
  hasCrashed,
  hasFindingAtLeast,
  type ProcessSummary,
  summarize,
  summarizeCapture,
  Summarizer,
  type Summary,
} from "./summarize";
export { formatSummary, type FormatOptions } from "./text/format-summary";
export { type Fact, factsOf } from "./timeline/facts";
export { layOutTimeline } from "./timeline/lay-out";
export { type Slice, type SliceCategory, type Track, TRACK_GROUPS } from "./timeline/slice";
export { type Verdict, verdictOf } from "./verdict";
export { isSampled } from "./stages/workload-types";
// Where this package is installed alone, its users cannot import the others.
export {
  CaptureError,
  type CaptureRecord,
  findCaptures,
  readCapture,
  type RecordKind,
  type RecordOf,
} from "@vkstrata/protocol";
export { UserError } from "@vkstrata/registry";
