import type { ProcessReport, Timeline } from "@vkstrata/viewer";
import { clamp, firstIndex } from "../canvas";

const MIN_SPAN_NS = 200;

/** The span of time on screen. */
export interface View {
  startNs: number;
  endNs: number;
}

/** A span with a margin on each side. */
export function viewAround(startNs: number, endNs: number, margin = 0.04): View {
  const marginNs = Math.max((endNs - startNs) * margin, MIN_SPAN_NS / 2);
  return { startNs: startNs - marginNs, endNs: endNs + marginNs };
}

export function wholeView({ tracks }: Timeline): View {
  const rows = tracks.flatMap((track) => track.rows);
  if (rows.length === 0) return viewAround(0, 0);
  const startNs = Math.min(...rows.map((row) => row.startNs[0] ?? 0));
  return viewAround(
    startNs,
    Math.max(...rows.map((row) => (row.startNs.at(-1) ?? 0) + (row.lengthNs.at(-1) ?? 0))),
    0.01,
  );
}

/** The frame in the middle, with room on each side, since its GPU work may run late. */
export function viewOfFrame({ frames }: ProcessReport, frame: number): View | undefined {
  const index = firstIndex(frames.frame.length, (at) => (frames.frame[at] ?? 0) >= frame);
  const [startNs, durationNs = 0] = [frames.startNs[index], frames.durationNs[index]];
  return frames.frame[index] === frame && startNs !== undefined
    ? viewAround(startNs, startNs + durationNs, 0.75)
    : undefined;
}

/** All of a short run, the end of one that crashed, or else the latest frame of usual length. */
export function initialView(process: ProcessReport): View {
  const { frames, summary, timeline } = process;
  const whole = wholeView(timeline);
  const medianNs = summary.frameTimes?.later?.medianNs;
  if (medianNs === undefined || frames.frame.length < 4) return whole;
  if (summary.crashes.some(({ reason }) => reason !== "requested"))
    return { startNs: frames.startNs.at(-2) ?? 0, endNs: whole.endNs };
  const lastWhole = frames.frame.length - 3;
  const usual = frames.durationNs.findLastIndex(
    (durationNs, index) => index <= lastWhole && Math.abs(durationNs - medianNs) <= medianNs / 10,
  );
  return viewOfFrame(process, frames.frame[usual < 0 ? lastWhole : usual] ?? 0) ?? whole;
}

/** Scales the view around the point at `anchor`, from 0 to 1, then moves it by `shift` times its width. */
export function moved(view: View, whole: View, { scale = 1, anchor = 0.5, shift = 0 }): View {
  const oldSpanNs = view.endNs - view.startNs;
  const spanNs = clamp(oldSpanNs * scale, MIN_SPAN_NS, Math.max(oldSpanNs, whole.endNs - whole.startNs));
  const wantedNs = view.startNs + anchor * (oldSpanNs - spanNs) + shift * spanNs;
  const startNs = clamp(wantedNs, whole.startNs - spanNs / 2, whole.endNs - spanNs / 2);
  return { startNs, endNs: startNs + spanNs };
}
