import type { FindingGroup } from "./finding-groups";
import type { LabelTotals } from "./label-totals";
import { labelPattern } from "./label-tree";
import { type Stage, stageWith } from "./stage";
import { timedLayer } from "./timed-layer";

/** Each is compared with every label path. */
const MAX_JOINED_GROUPS = 200;

/** Holds back groups of findings until the label totals are known, and gives their places a `gpuShare`. */
export function joinFindings(): Stage {
  const groups: FindingGroup[] = [];
  const totals: LabelTotals[] = [];
  const state = { groups, totals };
  return stageWith(state, {
    accept(record, emit) {
      if (record.kind === "label_totals") this.totals.push(record);
      if (record.kind === "finding_group") this.groups.push(record);
      else emit(record);
    },
    finish(emit) {
      const rows = timedLayer(this.totals)?.rows ?? [];
      const allNs = rows.reduce((sum, { gpuNs = 0 }) => sum + gpuNs, 0);
      const paths = rows.map(({ labels, gpuNs = 0 }) => ({ ...withPatterns(labels), gpuNs }));
      for (const { places } of allNs > 0 ? this.groups.slice(0, MAX_JOINED_GROUPS) : []) {
        for (const place of places) {
          const part = withPatterns(place.labels);
          const inside = paths.filter((path) => contains(path, part));
          if (inside.length > 0) place.gpuShare = inside.reduce((sum, { gpuNs }) => sum + gpuNs, 0) / allNs;
        }
        places.sort((a, b) => (b.gpuShare ?? -1) - (a.gpuShare ?? -1));
      }
      this.groups.forEach((group) => emit(group));
    },
  });
}

interface Path {
  labels: readonly string[];
  patterns: readonly string[];
}

function withPatterns(labels: readonly string[]): Path {
  return { labels, patterns: labels.map(labelPattern) };
}

/** A finding knows only its command buffer's labels, so they may start anywhere in a workload's. */
function contains(path: Path, part: Path): boolean {
  for (let start = 0; start + part.labels.length <= path.labels.length; start++) {
    const matches = (label: string, depth: number): boolean =>
      label === path.labels[start + depth] ||
      label === path.patterns[start + depth] ||
      part.patterns[depth] === path.labels[start + depth];
    if (part.labels.every(matches)) return true;
  }
  return false;
}
