import {
  type AnalysisRecord,
  type Fact,
  factsOf,
  layOutTimeline,
  type Slice,
  type SliceCategory,
  type Track,
  TRACK_GROUPS,
} from "@vkstrata/analysis";
import { escapeControls } from "@vkstrata/analysis/wording";
import type { Timeline, TimelineRow } from "./model";

/** Past this much text, further slices go without details, so that the page stays one that a browser can open. */
const MAX_DETAIL_CHARACTERS = 60_000_000;
const CHARACTERS_PER_INDEX = 5;

export function buildTimeline(records: readonly AnalysisRecord[]): Timeline {
  const tracks = new Map<Track, Slice[][]>();
  const add = (slice: Slice, depth = 0): void => {
    const rows = tracks.get(slice.track) ?? [];
    tracks.set(slice.track, rows);
    (rows[slice.lane + depth] ??= []).push(slice);
    for (const child of slice.children ?? []) add(child, depth + 1);
  };
  const emit = (record: AnalysisRecord): void => {
    if (record.kind === "slice") add(record);
  };
  const layout = layOutTimeline();
  for (const record of records) layout.accept(record, emit);
  layout.finish(emit);

  const tables = new Tables();
  const rank = ({ group }: Track): number => TRACK_GROUPS.indexOf(group);
  return {
    tracks: [...tracks]
      .sort(([a], [b]) => rank(a) - rank(b) || a.name.localeCompare(b.name, "en", { numeric: true }))
      .map(([track, rows]) => ({ ...track, rows: rows.filter(Boolean).map((slices) => toRow(slices, tables)) })),
    looks: tables.looks.all.map(([category, name]) => ({ category, name: escapeControls(name) })),
    facts: tables.facts.all,
  };
}

function toRow(slices: Slice[], tables: Tables): TimelineRow {
  slices.sort((a, b) => a.startNs - b.startNs);
  return {
    startNs: slices.map(({ startNs }) => startNs),
    lengthNs: slices.map(({ startNs, endNs }) => endNs - startNs),
    look: slices.map(({ category, name }) => tables.looks.indexOf(category, name)),
    facts: slices.map((slice) => tables.factIndices(slice)),
    frame: slices.map(({ frame }) => frame),
    call: slices.map(({ call }) => call ?? 0),
  };
}

/** Pairs, each stored once. */
class Pairs<First, Second> {
  readonly all: [First, Second][] = [];
  private readonly indices = new Map<First, Map<Second, number>>();

  indexOf(first: First, second: Second): number {
    let seconds = this.indices.get(first);
    if (!seconds) this.indices.set(first, (seconds = new Map<Second, number>()));
    let index = seconds.get(second);
    if (index === undefined) seconds.set(second, (index = this.all.push([first, second]) - 1));
    return index;
  }
}

class Tables {
  readonly looks = new Pairs<SliceCategory, string>();
  readonly facts = new Pairs<string, Fact[1]>();
  private characters = 0;

  factIndices({ record }: Slice): number[] {
    if (this.characters > MAX_DETAIL_CHARACTERS) return [this.factIndex("details", "left out, for the report's size")];
    const indices: number[] = [];
    for (const [name, value] of factsOf(record)) {
      for (const part of name === "labels" ? `${value}`.split(" › ") : [value])
        indices.push(this.factIndex(name, part));
    }
    return indices;
  }

  private factIndex(name: string, value: Fact[1]): number {
    const known = this.facts.all.length;
    const index = this.facts.indexOf(name, value);
    this.characters += CHARACTERS_PER_INDEX + (index === known ? `${name}${value}`.length : 0);
    return index;
  }
}
