import { describeHitch, formatCount, formatDuration } from "@vkstrata/analysis/wording";
import type { FrameColumns, ProcessReport } from "@vkstrata/viewer";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { clamp, firstIndex, roundStep, useCanvas } from "./canvas";
import type { Theme } from "./theme";
import type { View } from "./timeline/view";

const HEIGHT = 150;
const [LEFT, TOP, BOTTOM] = [64, 10, HEIGHT - 22];
const MAX_COLUMNS = 600;
const MAX_LISTED_HITCHES = 3;

interface ChartProps {
  process: ProcessReport;
  theme: Theme;
  view: View;
  onFrame: (frame: number) => void;
}

/** The index of the longest frame in each column, so that no hitch is averaged away. */
function longestPerColumn({ durationNs }: FrameColumns): number[] {
  const count = Math.min(MAX_COLUMNS, durationNs.length);
  const longest: number[] = [];
  durationNs.forEach((duration, index) => {
    const column = Math.floor((index * count) / durationNs.length);
    if (duration > (durationNs[longest[column] ?? -1] ?? -1)) longest[column] = index;
  });
  return longest;
}

export function FrameChart({ process: { frames, summary }, theme, view, onFrame }: ChartProps): VNode {
  const columns = useMemo(() => longestPerColumn(frames), [frames]);
  const [pointedAt, setPointedAt] = useState<number>();
  const count = frames.frame.length;
  const later = summary.frameTimes?.later;
  const inView = (timeNs: number): number =>
    clamp(firstIndex(count, (index) => (frames.startNs[index] ?? 0) > timeNs) - 1, 0, count - 1);
  const current = inView((view.startNs + view.endNs) / 2);

  const { ref, width } = useCanvas(HEIGHT, (context, width) => {
    // The first frame and rare hitches would flatten the rest, so their bars are cut.
    const mostNs = later
      ? Math.min(later.maxNs, Math.max(1.5 * later.p95Ns, 3 * later.medianNs))
      : (frames.durationNs[0] ?? 0);
    const stepNs = roundStep(mostNs / 4);
    const topNs = Math.max(1, Math.ceil(mostNs / stepNs)) * stepNs;
    const y = (nanoseconds: number): number => BOTTOM - (BOTTOM - TOP) * Math.min(1, nanoseconds / topNs);
    const x = (index: number): number => LEFT + ((width - LEFT) * index) / count;
    const fill = (color: string, left: number, top: number, across: number, down: number): void => {
      context.fillStyle = theme.color(color);
      context.fillRect(left, top, across, down);
    };

    const from = x(inView(view.startNs));
    fill("accent-soft", from, 0, Math.max(3, x(inView(view.endNs) + 1) - from), BOTTOM + 4);
    context.textAlign = "right";
    for (let levelNs = 0; levelNs <= topNs; levelNs += stepNs) {
      fill("line", LEFT, Math.round(y(levelNs)), width, 1);
      context.fillStyle = theme.color("muted");
      context.fillText(levelNs === 0 ? "0" : formatDuration(levelNs).replace(/\.0+ /, " "), LEFT - 8, y(levelNs));
    }
    context.textAlign = "center";
    const frameStep = roundStep((count * 90) / Math.max(1, width - LEFT));
    frames.frame.forEach((frame, index) => {
      if (frame % frameStep === 0 && x(index) < width - 30)
        context.fillText(formatCount(frame), x(index + 0.5), BOTTOM + 14);
    });

    const pitch = (width - LEFT) / columns.length;
    columns.forEach((index, column) => {
      const [durationNs, gpuNs] = [frames.durationNs[index] ?? 0, frames.gpuNs[index]];
      const left = Math.round(LEFT + column * pitch);
      const across = Math.max(1, Math.round(LEFT + (column + 1) * pitch) - left - (pitch > 4 ? 1 : 0));
      const isHitch = frames.frame[index] !== 0 && durationNs > (later?.hitchLimitNs ?? Infinity);
      fill(
        index === pointedAt ? "muted" : isHitch ? "hitch" : "bar",
        left,
        y(durationNs),
        across,
        BOTTOM - y(durationNs),
      );
      if (gpuNs != null)
        fill("accent", left, y(Math.min(gpuNs, durationNs)), across, BOTTOM - y(Math.min(gpuNs, durationNs)));
      // GPU work can fill a whole bar, so a hitch has a cap too.
      if (isHitch || durationNs > topNs)
        fill(isHitch ? "hitch" : "muted", left, y(durationNs) - (durationNs > topNs ? 7 : 3), across, 4);
    });
  });

  const indexAt = ({ offsetX }: MouseEvent): number =>
    columns[clamp(Math.floor(((offsetX - LEFT) / (width - LEFT)) * columns.length), 0, columns.length - 1)] ?? 0;
  const choose = (index: number): void => onFrame(frames.frame[clamp(index, 0, count - 1)] ?? 0);
  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.ceil(count / 10);
    const step = { ArrowLeft: -1, ArrowRight: 1, PageDown: -page, PageUp: page, Home: -count, End: count }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    setPointedAt(undefined);
    choose(current + step);
  };

  return (
    <>
      <div class="legend">
        <span data-swatch="bar">Frame time</span>
        {later?.medians.gpuNs !== undefined && <span data-swatch="accent">GPU work</span>}
        {Boolean(later?.hitchCount) && <span data-swatch="hitch">Hitch</span>}
        {count > MAX_COLUMNS && <span>Each bar is the longest of its frames</span>}
        <span class="readout">{describeFrame(frames, pointedAt ?? current)}</span>
      </div>
      <canvas
        ref={ref}
        tabIndex={0}
        role="slider"
        aria-label="Frame times. Choose the frame that the timeline shows."
        aria-valuemin={frames.frame[0]}
        aria-valuemax={frames.frame.at(-1)}
        aria-valuenow={frames.frame[current]}
        aria-valuetext={describeFrame(frames, current)}
        onPointerMove={(event) => setPointedAt(indexAt(event))}
        onPointerLeave={() => setPointedAt(undefined)}
        onClick={(event) => choose(indexAt(event))}
        onKeyDown={onKeyDown}
      />
      {later?.hitches.slice(0, MAX_LISTED_HITCHES).map((hitch) => (
        <button key={hitch.frame} class="row hitch" onClick={() => onFrame(hitch.frame)}>
          <b>Frame {hitch.frame}</b>
          <span class="number">{formatDuration(hitch.durationNs)}</span>
          <span class="cut muted">{describeHitch(hitch)}</span>
        </button>
      ))}
    </>
  );
}

function describeFrame({ frame, durationNs, gpuNs, cpuNs }: FrameColumns, index: number): string {
  const part = (name: string, nanoseconds: number | null | undefined): string =>
    nanoseconds == null ? "" : ` · ${name} ${formatDuration(nanoseconds)}`;
  return `Frame ${frame[index]}: ${formatDuration(durationNs[index] ?? 0)}${part("GPU", gpuNs[index])}${part("CPU", cpuNs[index])}`;
}
