import type { RecordOf } from "@vkstrata/protocol";
import { severityRank } from "../severity";
import { BoundedTable, clip, OTHERS, perLayer } from "./bounds";
import type { Stage } from "./stage";

const MAX_IDS_PER_LAYER = 5000;
const MAX_MESSAGE_LENGTH = 2000;
const MAX_LIST_LENGTH = 16;

type Finding = RecordOf<"finding">;

/** All findings of one layer and ID: their worst severity, their summed count, and the details of the first. */
export type FindingGroup = { kind: "finding_group" } & Pick<
  Finding,
  "layer" | "id" | "severity" | "count" | "message" | "command" | "objects" | "labels" | "frame" | "code"
>;

/** Consumes findings, and emits their groups at the end: the worst first, then the most frequent. */
export function groupFindings(): Stage {
  const layers = perLayer((layer) => new BoundedTable(MAX_IDS_PER_LAYER, (id) => emptyGroup(layer, id)));
  return {
    accept(record, emit) {
      if (record.kind === "finding") addFinding(layers.at(record.layer).at(record.id), record);
      else emit(record);
    },
    finish(emit) {
      const groups = layers.values().flatMap((ids) => ids.values());
      groups.sort((a, b) => severityRank(a.severity) - severityRank(b.severity) || b.count - a.count);
      groups.forEach((group) => emit(group));
    },
  };
}

function emptyGroup(layer: string, id: string): FindingGroup {
  const message = id === OTHERS ? `Findings with other IDs than the first ${MAX_IDS_PER_LAYER}.` : "";
  const details = { message, command: "", objects: [], labels: [], frame: 0 };
  return { kind: "finding_group", layer, id, severity: "unknown_0", count: 0, ...details };
}

function addFinding(group: FindingGroup, finding: Finding): void {
  group.count += finding.count;
  if (severityRank(finding.severity) <= severityRank(group.severity)) group.severity = finding.severity;
  // A record that only carries a count has no message.
  if (group.message !== "") return;
  group.message = clip(finding.message, MAX_MESSAGE_LENGTH);
  group.command = clip(finding.command);
  group.frame = finding.frame;
  group.code = finding.code;
  group.labels = finding.labels.slice(0, MAX_LIST_LENGTH).map((label) => clip(label));
  group.objects = finding.objects
    .slice(0, MAX_LIST_LENGTH)
    .map(({ type, handle, name, role }) => ({ type: clip(type), handle, name: clip(name), role: clip(role) }));
}
