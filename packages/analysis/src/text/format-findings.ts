import type { Severity } from "../severity";
import type { FindingGroup } from "../stages/finding-groups";
import { escapeControls } from "./escape";
import type { Paint, Style } from "./style";
import { counted, formatCount, formatLabels, indent, paragraphs } from "./words";

const MAX_DETAILED = 10;
const MAX_LISTED = 50;

const SEVERITY_STYLES: Partial<Record<string, Style>> = {
  error: "red",
  warning: "yellow",
  performance: "magenta",
} satisfies Partial<Record<Severity, Style>>;

/** The worst findings in full, the next in a line each, and a count of the rest. */
export function formatFindings(groups: readonly FindingGroup[], paint: Paint): string[] {
  if (groups.length === 0) return ["No findings"];
  const listed = groups.slice(MAX_DETAILED, MAX_LISTED).map((group) => headline(group, paint));
  if (groups.length > MAX_LISTED) listed.push(`and ${formatCount(groups.length - MAX_LISTED)} more`);
  if (listed.length > 0) listed.push(paint("dim", "vkstrata export --format jsonl gives every finding in full."));
  return paragraphs(
    [`${paint("bold", counted(groups.length, "finding"))}: ${countBySeverity(groups)}`],
    ...groups.slice(0, MAX_DETAILED).map((group) => [headline(group, paint), ...indent(details(group, paint))]),
    listed,
  );
}

function countBySeverity(groups: readonly FindingGroup[]): string {
  const counts = new Map<string, number>();
  for (const { severity } of groups) counts.set(severity, (counts.get(severity) ?? 0) + 1);
  return [...counts]
    .map(([severity, count]) =>
      severity === "error" || severity === "warning" ? counted(count, severity) : `${formatCount(count)} ${severity}`,
    )
    .join(", ");
}

function headline({ severity, id, layer, count, frame }: FindingGroup, paint: Paint): string {
  const when = count === 1 ? `in frame ${frame}` : `${counted(count, "time")} from frame ${frame}`;
  return [
    paint(SEVERITY_STYLES[severity] ?? "cyan", severity),
    paint("bold", escapeControls(id)),
    paint("dim", `(${escapeControls(layer)}, ${when})`),
  ].join(" ");
}

function details({ command, message, objects, labels }: FindingGroup, paint: Paint): string[] {
  const text = command === "" || message.startsWith(command) ? message : `${command}: ${message}`;
  const facts = objects.map(({ role, type, handle, name }) => ({
    key: escapeControls(role) || "object",
    value: escapeControls(`${type} ${handle}${name && ` "${name}"`}`),
  }));
  if (labels.length > 0) facts.push({ key: "inside", value: formatLabels(labels.map((label) => `"${label}"`)) });
  const width = Math.max(0, ...facts.map(({ key }) => key.length));
  return [
    ...(text === "" ? [] : text.trimEnd().split(/\r?\n/).map(escapeControls)),
    ...facts.map(({ key, value }) => `${paint("dim", key.padEnd(width))}  ${value}`),
  ];
}
