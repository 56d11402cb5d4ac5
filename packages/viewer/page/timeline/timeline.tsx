import { formatCount, formatDuration } from "@vkstrata/analysis/wording";
import type { Timeline as TimelineModel } from "@vkstrata/viewer";
import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { clamp, firstIndex, useCanvas } from "../canvas";
import { Card } from "../parts";
import type { Theme } from "../theme";
import { Details } from "./details";
import { drawTimeline, gutterOf } from "./draw";
import {
  distanceTo,
  endOf,
  nearestSlice,
  type PlacedRow,
  placeRows,
  ROW_HEIGHT,
  search,
  type SliceAt,
  startOf,
  submissionOf,
} from "./rows";
import { moved, type View, viewAround, wholeView } from "./view";

const ZOOM_STEP = 1.6;
const PAN_STEP = 0.2;
/** In pixels: how far a click may miss, and how far it may move before it is a drag. */
const SLACK = 4;

interface TimelineProps {
  timeline: TimelineModel;
  theme: Theme;
  view: View;
  onView: (view: View) => void;
  query: string;
  onQuery: (query: string) => void;
}

interface Selection {
  rowKey: string;
  index: number;
  startNs: number;
}

/** Finds the selected slice again, also in a later model that has dropped earlier ones. */
function resolve(rows: readonly PlacedRow[], selection: Selection | undefined): SliceAt | undefined {
  const row = rows.find(({ key }) => key === selection?.rowKey);
  if (!row || !selection) return undefined;
  const index =
    row.startNs[selection.index] === selection.startNs ? selection.index : row.startNs.indexOf(selection.startNs);
  return index < 0 ? undefined : { row, index };
}

export function Timeline({ timeline, theme, view, onView, query, onQuery }: TimelineProps): VNode {
  const { looks } = timeline;
  const { rows, height, rowsLeftOut } = useMemo(() => placeRows(timeline), [timeline]);
  const whole = useMemo(() => wholeView(timeline), [timeline]);
  const matches = useMemo(() => search(rows, timeline, query), [rows, query]);
  const [selection, setSelection] = useState<Selection>();
  const selected = useMemo(() => resolve(rows, selection), [rows, selection]);
  const arrow = useMemo(() => selected && submissionOf(rows, selected), [selected]);
  const matchIndex = useMemo(
    () => matches?.slices.findIndex(({ row, index }) => row === selected?.row && index === selected.index) ?? -1,
    [matches, selected],
  );
  const drag = useRef<{ x: number; view: View; hasMoved: boolean }>(undefined);
  const { ref, width } = useCanvas(height, (context, width) =>
    drawTimeline(context, width, { rows, looks, height, view, theme, matches, selected, arrow }),
  );

  const spanNs = view.endNs - view.startNs;
  const plotWidth = width - gutterOf(width);
  const fractionAt = ({ offsetX }: MouseEvent): number => (offsetX - gutterOf(width)) / plotWidth;
  const move = (change: Parameters<typeof moved>[2]): void => onView(moved(view, whole, change));
  const zoom = (scale: number): void => {
    const anchor = selected ? ((startOf(selected) + endOf(selected)) / 2 - view.startNs) / spanNs : 0.5;
    move({ scale, anchor: anchor >= 0 && anchor <= 1 ? anchor : 0.5 });
  };
  const fit = (slice: SliceAt | undefined): void => slice && onView(viewAround(startOf(slice), endOf(slice), 0.25));
  const select = (slice: SliceAt | undefined): void => {
    setSelection(slice && { rowKey: slice.row.key, index: slice.index, startNs: startOf(slice) });
    const isOutside = slice && (endOf(slice) < view.startNs || startOf(slice) > view.endNs);
    // The view is set in any case, so that it stops following a live capture.
    onView(isOutside ? { startNs: startOf(slice) - spanNs / 3, endNs: startOf(slice) + (2 * spanNs) / 3 } : view);
  };

  const sliceAt = (event: MouseEvent): SliceAt | undefined => {
    const row = rows.find(({ top }) => event.offsetY >= top && event.offsetY < top + ROW_HEIGHT);
    const timeNs = view.startNs + fractionAt(event) * spanNs;
    const slice = row && fractionAt(event) >= 0 ? nearestSlice(row, timeNs) : undefined;
    return slice && distanceTo(slice, timeNs) <= (SLACK * spanNs) / plotWidth ? slice : undefined;
  };
  const step = (across: number, down: number): void => {
    const row = rows[selected ? clamp(rows.indexOf(selected.row) + down, 0, rows.length - 1) : 0];
    if (!row) return;
    if (selected && down === 0) select({ row, index: clamp(selected.index + across, 0, row.startNs.length - 1) });
    else select(nearestSlice(row, selected ? (startOf(selected) + endOf(selected)) / 2 : view.startNs + spanNs / 2));
  };
  const stepMatch = (direction: number): void => {
    const slices = matches?.slices ?? [];
    const firstInView = firstIndex(slices.length, (index) => startOf(slices[index] as SliceAt) >= view.startNs);
    const next = matchIndex < 0 ? firstInView + Math.min(0, direction) : matchIndex + direction;
    if (slices.length > 0) select(slices.at(next % slices.length));
  };

  const keys: Partial<Record<string, () => void>> = {
    arrowleft: () => step(-1, 0),
    arrowright: () => step(1, 0),
    arrowup: () => step(0, -1),
    arrowdown: () => step(0, 1),
    w: () => zoom(1 / ZOOM_STEP),
    "+": () => zoom(1 / ZOOM_STEP),
    s: () => zoom(ZOOM_STEP),
    "-": () => zoom(ZOOM_STEP),
    a: () => move({ shift: -PAN_STEP }),
    d: () => move({ shift: PAN_STEP }),
    f: () => fit(selected),
    0: () => onView(whole),
    escape: () => select(undefined),
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key.toLowerCase()];
    if (action) event.preventDefault();
    action?.();
  };
  const onWheel = (event: WheelEvent): void => {
    const isZoom = event.ctrlKey || event.metaKey;
    const sideways = event.shiftKey
      ? event.deltaX + event.deltaY
      : Math.abs(event.deltaX) > Math.abs(event.deltaY)
        ? event.deltaX
        : 0;
    if (isZoom || sideways) event.preventDefault();
    if (isZoom) move({ scale: Math.exp(clamp(event.deltaY, -50, 50) / 120), anchor: clamp(fractionAt(event), 0, 1) });
    else if (sideways) move({ shift: sideways / plotWidth });
  };
  const onPointerMove = (event: PointerEvent): void => {
    const { current } = drag;
    if (current && (current.hasMoved ||= Math.abs(event.clientX - current.x) > SLACK)) {
      onView(moved(current.view, whole, { shift: (current.x - event.clientX) / plotWidth }));
    } else if (ref.current) {
      const slice = sliceAt(event);
      ref.current.title = slice
        ? `${looks[slice.row.look[slice.index] ?? 0]?.name}: ${formatDuration(endOf(slice) - startOf(slice))}`
        : "";
    }
  };

  const tools = (
    <>
      <span class="muted" role="status">
        {matches &&
          (matchIndex < 0
            ? `${formatCount(matches.slices.length)} found`
            : `${formatCount(matchIndex + 1)} of ${formatCount(matches.slices.length)}`)}
      </span>
      <input
        type="search"
        aria-label="Search the timeline"
        placeholder="Search, then Enter"
        value={query}
        onInput={(event) => onQuery(event.currentTarget.value)}
        onKeyDown={(event) => event.key === "Enter" && stepMatch(event.shiftKey ? -1 : 1)}
      />
      <span class="group">
        <button aria-label="Zoom out" onClick={() => zoom(ZOOM_STEP ** 2)}>
          −
        </button>
        <span class="span" title="The time on view">
          {formatDuration(spanNs)}
        </span>
        <button aria-label="Zoom in" onClick={() => zoom(ZOOM_STEP ** -2)}>
          +
        </button>
      </span>
      <button onClick={() => onView(whole)}>Show all</button>
    </>
  );
  return (
    <Card id="timeline" title="Timeline" tools={tools}>
      <canvas
        ref={ref}
        tabIndex={0}
        role="application"
        aria-label="Timeline. Arrow keys select a slice, W and S zoom, A and D pan."
        onKeyDown={onKeyDown}
        onWheel={onWheel}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          drag.current = { x: event.clientX, view, hasMoved: false };
        }}
        onPointerMove={onPointerMove}
        onPointerUp={(event) => drag.current?.hasMoved === false && select(sliceAt(event))}
        onLostPointerCapture={() => (drag.current = undefined)}
        onDblClick={(event) => fit(sliceAt(event))}
      />
      {rowsLeftOut > 0 && <p class="note">The timeline leaves out its last {formatCount(rowsLeftOut)} rows.</p>}
      <div aria-live="polite">
        <Details timeline={timeline} selected={selected} arrow={arrow} />
      </div>
    </Card>
  );
}
