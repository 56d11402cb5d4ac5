import type { FindingGroup } from "../stages/finding-groups";
import { describeMessage } from "../text/describe-finding";
import { escapeControls } from "../text/escape";
import type { FormatOptions } from "../text/format-summary";
import { type Paint, painter } from "../text/style";
import { formatTable } from "../text/table";
import { counted, formatAmount, formatCount, formatDuration, formatLabels, indent, paragraphs } from "../text/words";
import { type Change, type Diff, MIN_TIME_SAMPLES, type ProcessDiff } from "./diff";

const MAX_SHOWN = 30;

export function describeSubject({ labels, metric }: Change): string {
  return `${labels ? describePath(labels) : "Whole frame"}: ${escapeControls(metric)}`;
}

export function describeRatio({ before, after }: Change): string {
  if (before === 0) return "from 0";
  const percent = (100 * (after - before)) / Math.abs(before);
  return `${percent > 0 ? "+" : ""}${percent.toFixed(Math.abs(percent) < 10 ? 1 : 0)}%`;
}

function describePath(labels: readonly string[]): string {
  return formatLabels(labels) || "(no label)";
}

/** The diff as text for a terminal, ending in a newline. */
export function formatDiff(diff: Diff, { color = false }: FormatOptions = {}): string {
  const paint = painter(color);
  const { newFindings, goneFindings } = diff;
  const findings = (groups: readonly FindingGroup[], withMessage: boolean): string[] =>
    groups.map((group) => {
      const [message = ""] = withMessage ? describeMessage(group).split("\n") : [];
      const { severity, id, layer, count } = group;
      return escapeControls(`${severity} ${id} (${layer}, ${counted(count, "time")})${message && `: ${message}`}`);
    });
  const lines = paragraphs(
    newFindings.length + goneFindings.length === 0 ? ["No new or gone findings"] : [],
    list(paint("red", counted(newFindings.length, "new finding")), findings(newFindings, true)),
    list(paint("green", `${counted(goneFindings.length, "finding")} gone`), findings(goneFindings, false)),
    ...diff.processes.map((process) => [
      paint("bold", escapeControls(process.program)),
      ...indent(formatProcess(process, paint)),
    ]),
    list("Only in the second run", diff.newPrograms.map(escapeControls)),
    list("Only in the first run", diff.gonePrograms.map(escapeControls)),
  );
  return `${lines.join("\n")}\n`;
}

function formatProcess({ changes, comparedTimes, newLabels, goneLabels }: ProcessDiff, paint: Paint): string[] {
  const rows = changes.slice(0, MAX_SHOWN).map((change) => {
    const format = change.isTime ? formatDuration : formatAmount;
    return [
      format(change.before),
      format(change.after),
      describeRatio(change),
      `±${format(change.noise)}`,
      describeSubject(change),
    ];
  });
  const unchanged = comparedTimes - changes.filter(({ isTime }) => isTime).length;
  return paragraphs(
    rows.length > 0
      ? [...formatTable(["Before", "After", "Change", "Noise", "Median per frame"], rows, paint), ...more(changes)]
      : [],
    comparedTimes === 0 ? [`No times compared: that takes more than ${MIN_TIME_SAMPLES} frames on each side`] : [],
    unchanged > 0 ? [`${counted(unchanged, "time")} within the noise`] : [],
    list("New labels", newLabels.map(describePath)),
    list("Gone labels", goneLabels.map(describePath)),
  );
}

function list(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [`${title}:`, ...indent([...lines.slice(0, MAX_SHOWN), ...more(lines)])];
}

function more({ length }: readonly unknown[]): string[] {
  return length > MAX_SHOWN ? [`and ${formatCount(length - MAX_SHOWN)} more, which --json lists`] : [];
}
