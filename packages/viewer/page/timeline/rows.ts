import type { Timeline, TimelineRow } from "@vkstrata/viewer";
import { clamp, firstIndex } from "../canvas";

export const RULER_HEIGHT = 24;
export const ROW_HEIGHT = 22;
const TRACK_GAP = 9;
/** A canvas cannot be of any height. */
const MAX_ROWS = 300;

export interface PlacedRow extends TimelineRow {
  /** Stays the same when the model is replaced. */
  key: string;
  track: Timeline["tracks"][number];
  isFirstOfTrack: boolean;
  top: number;
}

export interface SliceAt {
  row: PlacedRow;
  index: number;
}

export function placeRows({ tracks }: Timeline): { rows: PlacedRow[]; height: number; rowsLeftOut: number } {
  const all = tracks.flatMap((track) =>
    track.rows.map((row, index) => ({ ...row, key: `${track.key} ${index}`, track, isFirstOfTrack: index === 0 })),
  );
  let bottom = RULER_HEIGHT - TRACK_GAP / 3;
  const rows = all.slice(0, MAX_ROWS).map((row) => {
    const top = bottom + (row.isFirstOfTrack ? TRACK_GAP : 0);
    bottom = top + ROW_HEIGHT;
    return { ...row, top };
  });
  return { rows, height: bottom + TRACK_GAP / 3, rowsLeftOut: all.length - rows.length };
}

export function startOf({ row, index }: SliceAt): number {
  return row.startNs[index] ?? 0;
}

export function endOf({ row, index }: SliceAt): number {
  return (row.startNs[index] ?? 0) + (row.lengthNs[index] ?? 0);
}

/** The first slice from `from` on that ends at or after the time. */
export function firstEndingAfter({ startNs, lengthNs }: TimelineRow, timeNs: number, from = 0): number {
  return firstIndex(startNs.length, (index) => (startNs[index] ?? 0) + (lengthNs[index] ?? 0) >= timeNs, from);
}

export function distanceTo(slice: SliceAt, timeNs: number): number {
  return Math.max(0, startOf(slice) - timeNs, timeNs - endOf(slice));
}

export function nearestSlice(row: PlacedRow, timeNs: number): SliceAt {
  const index = clamp(firstEndingAfter(row, timeNs), 0, row.startNs.length - 1);
  const [before, after] = [
    { row, index: Math.max(0, index - 1) },
    { row, index },
  ];
  return distanceTo(before, timeNs) < distanceTo(after, timeNs) ? before : after;
}

export interface Matches {
  /** In the order of time. */
  slices: SliceAt[];
  /** For each row, the indices that match, rising. */
  byRow: Map<PlacedRow, number[]>;
}

/** The slices whose name or details hold the text. As in the totals' labels, # stands for any number. */
export function search(rows: readonly PlacedRow[], { looks, facts }: Timeline, query: string): Matches | undefined {
  const text = query.trim();
  if (text === "") return undefined;
  const source = text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/#+/g, "(?:#+|0x[\\da-f]+|\\d+)");
  const pattern = new RegExp(source, "i");
  const isName = looks.map(({ name }) => pattern.test(name));
  const isFact = facts.map(([, value]) => pattern.test(`${value}`));
  const matchesIn = (row: PlacedRow): number[] =>
    [...row.look.keys()].filter(
      (index) => isName[row.look[index] ?? -1] || row.facts[index]?.some((fact) => isFact[fact]),
    );
  const byRow = new Map(rows.map((row) => [row, matchesIn(row)]));
  const slices = [...byRow].flatMap(([row, indices]) => indices.map((index) => ({ row, index })));
  return { slices: slices.sort((a, b) => startOf(a) - startOf(b)), byRow };
}

/** The call that submitted a workload and the workload, or a call and its first workload. */
export function submissionOf(rows: readonly PlacedRow[], slice: SliceAt): [SliceAt, SliceAt] | undefined {
  const call = slice.row.call[slice.index];
  if (!call) return undefined;
  const isCall = slice.row.track.group === "cpu";
  const [other] = rows
    .filter(({ track }) => track.group === (isCall ? "gpu" : "cpu"))
    .map((row) => ({ row, index: row.call.indexOf(call) }))
    .filter(({ index }) => index >= 0)
    .sort((a, b) => startOf(a) - startOf(b));
  return other && (isCall ? [slice, other] : [other, slice]);
}
