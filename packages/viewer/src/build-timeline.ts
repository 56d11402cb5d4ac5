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
const NO_FACTS: number[] = [];

/** Lays records out as they come, and keeps only the columns that the page needs. */
export class TimelineBuilder {
  private readonly layout = layOutTimeline();
  private readonly tracks = new Map<Track, TimelineRow[]>();
  private readonly tables = new Tables();
  private readonly emit = (record: AnalysisRecord): void => {
    if (record.kind === "slice") this.addSlice(record, 0);
  };

  add(records: readonly AnalysisRecord[]): void {
    for (const record of records) this.layout.accept(record, this.emit);
  }

  finish(): Timeline {
    this.layout.finish(this.emit);
    const rank = ({ group }: Track): number => TRACK_GROUPS.indexOf(group);
    return {
      tracks: [...this.tracks]
        .sort(([a], [b]) => rank(a) - rank(b) || a.name.localeCompare(b.name, "en", { numeric: true }))
        .map(([track, rows]) => ({ ...track, rows: rows.filter(Boolean).map(inOrderOfTime) })),
      looks: this.tables.looks.all.map(([category, name]) => ({ category, name: escapeControls(name) })),
      facts: this.tables.facts.all,
    };
  }

  private addSlice(slice: Slice, depth: number): void {
    let rows = this.tracks.get(slice.track);
    if (!rows) this.tracks.set(slice.track, (rows = []));
    const row = (rows[slice.lane + depth] ??= { startNs: [], lengthNs: [], look: [], facts: [], frame: [], call: [] });
    row.startNs.push(slice.startNs);
    row.lengthNs.push(slice.endNs - slice.startNs);
    row.look.push(this.tables.looks.indexOf(slice.category, slice.name));
    row.facts.push(slice.record ? this.tables.factIndices(slice) : NO_FACTS);
    row.frame.push(slice.frame);
    row.call.push(slice.call ?? 0);
    for (const child of slice.children ?? []) this.addSlice(child, depth + 1);
  }
}

function inOrderOfTime(row: TimelineRow): TimelineRow {
  const { startNs } = row;
  if (startNs.every((start, index) => index === 0 || start >= (startNs[index - 1] ?? 0))) return row;
  const order = startNs.map((_, index) => index).sort((a, b) => (startNs[a] ?? 0) - (startNs[b] ?? 0));
  const sorted = <Item>(column: Item[]): Item[] => order.map((index) => column[index] as Item);
  return {
    startNs: sorted(startNs),
    lengthNs: sorted(row.lengthNs),
    look: sorted(row.look),
    facts: sorted(row.facts),
    frame: sorted(row.frame),
    call: sorted(row.call),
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
    // A copy has no room to spare.
    return indices.slice();
  }

  private factIndex(name: string, value: Fact[1]): number {
    const known = this.facts.all.length;
    const index = this.facts.indexOf(name, value);
    this.characters += CHARACTERS_PER_INDEX + (index === known ? `${name}${value}`.length : 0);
    return index;
  }
}
