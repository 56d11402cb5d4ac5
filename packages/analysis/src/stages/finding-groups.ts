import type { RecordOf } from "@vkstrata/protocol";
import { severityRank } from "../severity";
import { BoundedTable, clip, clipLabels, OTHERS, perLayer } from "./bounds";
import { labelPattern } from "./label-tree";
import { type Stage, stageWith } from "./stage";

const MAX_IDS_PER_LAYER = 5000;
const MAX_MESSAGE_LENGTH = 2000;
const MAX_OBJECTS = 16;
const MAX_PLACES = 8;

type Finding = RecordOf<"finding">;
export type CostUnit = NonNullable<Finding["costUnit"]>;

/** Puts costs on one scale, of bytes. A vertex that is shaded again is fetched and stored again. */
const COST_WEIGHTS: Partial<Record<CostUnit, number>> = { bytesMoved: 1, bytesHeld: 1, verticesReshaded: 64 };

/** A label path in which findings occurred. Paths that differ only in numbers are one, with # for those. */
export interface FindingPlace {
  labels: string[];
  /** The part of all GPU time that the workloads there take, from 0 to 1. `joinFindings` sets it. */
  gpuShare?: number;
}

/** All findings of one layer, ID and site: their worst severity, their summed count and cost, and the first one's details. */
export interface FindingGroup extends Omit<Finding, "kind" | "unknownFields"> {
  kind: "finding_group";
  places: FindingPlace[];
}

/** Consumes findings, and emits their groups at the end: the worst first, then the costliest, then the most frequent. */
export function groupFindings(): Stage {
  const layers = perLayer((layer) => new BoundedTable(MAX_IDS_PER_LAYER, (id) => emptyGroup(layer, id)));
  const state = { layers };
  return stageWith(state, {
    accept(record, emit) {
      if (record.kind === "finding") addFinding(this.layers.at(record.layer).at(keyOf(record)), record);
      else emit(record);
    },
    finish(emit) {
      const groups = this.layers.values().flatMap((ids) => ids.values());
      groups.sort(compareFindings).forEach((group) => emit(group));
    },
  });
}

function keyOf({ id, site }: Finding): string {
  return site ? `${id}\0${site}` : id;
}

function compareFindings(a: FindingGroup, b: FindingGroup): number {
  return severityRank(a.severity) - severityRank(b.severity) || weightOf(b) - weightOf(a) || b.count - a.count;
}

function weightOf({ cost = 0, costUnit = "bytesMoved" }: FindingGroup): number {
  return cost * (COST_WEIGHTS[costUnit] ?? 1);
}

function emptyGroup(layer: string, id: string): FindingGroup {
  const message = id === OTHERS ? `Findings with other IDs than the first ${MAX_IDS_PER_LAYER}.` : "";
  const details = { message, command: "", objects: [], labels: [], frame: 0, places: [] };
  return { kind: "finding_group", layer, id, severity: "unknown_0", count: 0, ...details };
}

function addFinding(group: FindingGroup, finding: Finding): void {
  if (finding.site && group.site === undefined && group.id !== OTHERS) {
    group.id = clip(finding.id);
    group.site = clip(finding.site);
  }
  group.count += finding.count;
  if (severityRank(finding.severity) <= severityRank(group.severity)) group.severity = finding.severity;
  if (finding.cost !== undefined && finding.costUnit === (group.costUnit ??= finding.costUnit)) {
    group.cost = (group.cost ?? 0) + finding.cost;
  }
  if (finding.labels.length > 0) addPlace(group.places, clipLabels(finding.labels));
  // A record that only carries a count has no message.
  if (group.message !== "") return;
  group.message = clip(finding.message, MAX_MESSAGE_LENGTH);
  group.command = clip(finding.command);
  group.frame = finding.frame;
  group.code = finding.code;
  group.spec = finding.spec && clip(finding.spec, MAX_MESSAGE_LENGTH);
  group.fix = finding.fix && clip(finding.fix, MAX_MESSAGE_LENGTH);
  group.labels = clipLabels(finding.labels);
  group.objects = finding.objects
    .slice(0, MAX_OBJECTS)
    .map(({ type, handle, name, role }) => ({ type: clip(type), handle, name: clip(name), role: clip(role) }));
}

function addPlace(places: FindingPlace[], labels: string[]): void {
  const isAlike = (known: string, depth: number): boolean =>
    known === labels[depth] || labelPattern(known) === labelPattern(labels[depth] ?? "");
  const place = places.find((known) => known.labels.length === labels.length && known.labels.every(isAlike));
  if (place) place.labels = place.labels.map((known, depth) => (known === labels[depth] ? known : labelPattern(known)));
  else if (places.length < MAX_PLACES) places.push({ labels });
}
