import { formatAmount, formatDuration } from "@vkstrata/analysis/wording";
import type { Timeline } from "@vkstrata/viewer";
import type { VNode } from "preact";
import { type FactRow, Facts } from "../parts";
import { endOf, type SliceAt, startOf } from "./rows";

interface DetailsProps {
  timeline: Timeline;
  selected: SliceAt | undefined;
  arrow: [SliceAt, SliceAt] | undefined;
}

export function Details({ timeline, selected, arrow }: DetailsProps): VNode {
  const look = selected && timeline.looks[selected.row.look[selected.index] ?? -1];
  if (!look) {
    return (
      <p class="muted small">
        Click a slice for its details. Drag to pan, and scroll with <kbd>Ctrl</kbd> to zoom. With the keyboard: arrows
        select, <kbd>W</kbd> <kbd>S</kbd> zoom, <kbd>A</kbd> <kbd>D</kbd> pan, <kbd>F</kbd> fits the selection,{" "}
        <kbd>0</kbd> shows all.
      </p>
    );
  }
  const lengthNs = endOf(selected) - startOf(selected);
  const delayNs = arrow && startOf(arrow[1]) - startOf(arrow[0]);
  const own = selected.row.facts[selected.index]?.flatMap((index) => timeline.facts.slice(index, index + 1)) ?? [];
  const facts: FactRow[] = [
    ["labels", own.flatMap(([name, value]) => (name === "labels" ? [value] : [])).join(" › ")],
    ["frame", selected.row.frame[selected.index]],
    ["start", `${(startOf(selected) / 1e6).toFixed(3)} ms`],
    ["submit to start", delayNs !== undefined && delayNs > 0 && formatDuration(delayNs)],
    ...own
      .filter(([name]) => name !== "labels")
      .map(([name, value]): FactRow => [name, typeof value === "number" ? formatAmount(value) : value]),
  ];
  return (
    <div class="details">
      <p class="line">
        <b class="cut">{look.name}</b>
        {lengthNs > 0 && <span class="number">{formatDuration(lengthNs)}</span>}
        <span class="muted">{selected.row.track.name}</span>
      </p>
      <Facts facts={facts} />
    </div>
  );
}
