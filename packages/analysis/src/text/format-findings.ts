import type { Severity } from "../severity";
import type { FindingGroup } from "../stages/finding-groups";
import { countBySeverity, describeCost, describeMessage, describePlace } from "./describe-finding";
import { escapeControls } from "./escape";
import type { Paint, Style } from "./style";
import { counted, formatCount, formatObject, indent, paragraphs } from "./words";

const MAX_DETAILED = 10;
const MAX_LISTED = 50;
const MAX_SHOWN_PLACES = 3;

const SEVERITY_STYLES: Partial<Record<string, Style>> = {
  error: "red",
  warning: "yellow",
  performance: "magenta",
} satisfies Partial<Record<Severity, Style>>;

/** The worst findings in full, the next in a line each, and a count of the rest. */
export function formatFindings(groups: readonly FindingGroup[], frames: number, paint: Paint): string[] {
  if (groups.length === 0) return ["No findings"];
  const listed = groups.slice(MAX_DETAILED, MAX_LISTED).map((group) => headline(group, frames, paint));
  if (groups.length > MAX_LISTED) listed.push(`and ${formatCount(groups.length - MAX_LISTED)} more`);
  if (listed.length > 0) listed.push(paint("dim", "vkstrata export --format jsonl gives every finding in full."));
  return paragraphs(
    [`${paint("bold", counted(groups.length, "finding"))}: ${countBySeverity(groups)}`],
    ...groups.slice(0, MAX_DETAILED).map((group) => [headline(group, frames, paint), ...indent(details(group, paint))]),
    listed,
  );
}

function headline(group: FindingGroup, frames: number, paint: Paint): string {
  const { severity, id, layer, count, frame } = group;
  const cost = describeCost(group, frames);
  const when = count === 1 ? `in frame ${frame}` : `${counted(count, "time")} from frame ${frame}`;
  return [
    paint(SEVERITY_STYLES[severity] ?? "cyan", severity),
    paint("bold", escapeControls(id)),
    paint("dim", `(${escapeControls(layer)}, ${when})`),
    ...(cost ? [cost] : []),
  ].join(" ");
}

function details(group: FindingGroup, paint: Paint): string[] {
  const { objects, places, fix } = group;
  const text = describeMessage(group);
  const facts = objects.map((object) => ({
    key: escapeControls(object.role) || "object",
    value: formatObject(object),
  }));
  for (const place of places.slice(0, MAX_SHOWN_PLACES)) facts.push({ key: "inside", value: describePlace(place) });
  if (places.length > MAX_SHOWN_PLACES) facts.push({ key: "inside", value: "other labels too" });
  if (fix && !text.includes(fix)) facts.push({ key: "fix", value: escapeControls(fix) });
  const width = Math.max(0, ...facts.map(({ key }) => key.length));
  return [
    ...(text === "" ? [] : text.trimEnd().split(/\r?\n/).map(escapeControls)),
    ...facts.map(({ key, value }) => `${paint("dim", key.padEnd(width))}  ${value}`),
  ];
}
