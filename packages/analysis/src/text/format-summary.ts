import type { CoverageTotals } from "../coverage/tally";
import type { CustomCount } from "../stages/custom-counts";
import { hasCrashed, type ProcessSummary, type Summary } from "../summarize";
import { describeCoverage, describeMissingShaders } from "./describe-coverage";
import { escapeControls } from "./escape";
import { formatCrashes } from "./format-crash";
import { formatFindings } from "./format-findings";
import { formatFrameContents, formatFrameStatistics, formatFrameTimes } from "./format-frames";
import { formatLabelTotals, formatTypeTotals } from "./format-totals";
import { type Paint, painter } from "./style";
import { formatTable } from "./table";
import { counted, describeDropped, formatCount, indent, paragraphs } from "./words";

const MAX_SHOWN_NAMES = 15;

export interface FormatOptions {
  /** Whether to use a terminal's colours. The default is not to. */
  color?: boolean;
}

/** The summary as text for a terminal, ending in a newline. */
export function formatSummary({ processes, coverage }: Summary, { color = false }: FormatOptions = {}): string {
  const paint = painter(color);
  const crashedFirst = processes.toSorted((a, b) => Number(hasCrashed(b)) - Number(hasCrashed(a)));
  const lines = paragraphs(
    ...crashedFirst.map((process) => formatProcess(process, paint)),
    formatCoverage("Shader coverage of all captures", coverage),
  );
  return `${lines.join("\n") || "Nothing was captured."}\n`;
}

function formatProcess(process: ProcessSummary, paint: Paint): string[] {
  const body = paragraphs(
    formatCrashes(process, paint),
    formatWork(process, paint),
    formatCustomCounts(process.customCounts, paint),
    formatCoverage("Shader coverage", process.coverage),
    formatUnknownRecords(process.unknownRecords),
    describeDropped(process.droppedRecords),
    formatFindings(process.findings, process.frameTimes?.frames ?? 0, paint),
  );
  return [formatTitle(process, paint), "", ...indent(body)];
}

function formatTitle({ program, pid, devices }: ProcessSummary, paint: Paint): string {
  const names = devices.map(({ name, apiVersion }) => escapeControls(name + (apiVersion && `, Vulkan ${apiVersion}`)));
  return `${paint("bold", escapeControls(program))} (pid ${pid})${names.length > 0 ? ` on ${names.join("; ")}` : ""}`;
}

function formatWork(process: ProcessSummary, paint: Paint): string[] {
  const { frameTimes, frameContents, typeTotals, labelTotals } = process;
  const sections = frameContents.map((contents) => {
    const ofLayer = ({ layer }: { layer: string }): boolean => layer === contents.layer;
    const lines = paragraphs(
      formatFrameContents(contents),
      ...typeTotals.filter(ofLayer).map((totals) => formatTypeTotals(totals, paint)),
      ...labelTotals.filter(ofLayer).map((totals) => formatLabelTotals(totals, paint)),
    );
    return frameContents.length > 1 ? ["", `Recorded by ${escapeControls(contents.layer)}:`, ...lines] : lines;
  });
  return [formatFrameTimes(frameTimes, paint), ...formatFrameStatistics(frameTimes, paint), ...sections.flat()];
}

function formatCustomCounts(counts: readonly CustomCount[], paint: Paint): string[] {
  if (counts.length === 0) return [];
  const rows = counts
    .slice(0, MAX_SHOWN_NAMES)
    .map(({ layer, name, count }) => [formatCount(count), escapeControls(`${layer}: ${name}`)]);
  const hidden = counts.slice(MAX_SHOWN_NAMES);
  const hiddenRecords = hidden.reduce((sum, { count }) => sum + count, 0);
  if (hidden.length > 0) rows.push([formatCount(hiddenRecords), `(${counted(hidden.length, "more name")})`]);
  return formatTable(["Records", "Layer and name"], rows, paint);
}

function formatCoverage(title: string, totals: CoverageTotals | undefined): string[] {
  return totals ? [`${title}: ${describeCoverage(totals)}`, ...describeMissingShaders(totals.leftOut)] : [];
}

function formatUnknownRecords(count: number): string[] {
  return count > 0 ? [`Left out: ${counted(count, "record")} that only a newer vkstrata can read`] : [];
}
