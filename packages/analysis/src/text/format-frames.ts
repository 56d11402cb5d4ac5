import type { Content, FrameContents } from "../stages/frame-contents";
import type { FrameTimes } from "../stages/frame-times";
import { WORKLOAD_TYPES } from "../stages/workload-types";
import { describeBound, describeHitch, describeLoad, typeNoun } from "./describe-frames";
import type { Paint } from "./style";
import { counted, formatCount, formatDuration, indent } from "./words";

const MAX_SHOWN_GROUPS = 5;
const MAX_SHOWN_HITCHES = 3;
const MIN_FRAMES_FOR_PERCENTILES = 3;

export function formatFrameTimes(times: FrameTimes | undefined, paint: Paint): string {
  if (!times) return `${paint("bold", "No frames")}: no present or VK_EXT_frame_boundary was seen`;
  const frames = paint("bold", counted(times.frames, "frame"));
  const first = formatDuration(times.firstNs);
  if (!times.later) return `${frames}: ${first}`;
  const { meanNs, minNs, maxNs } = times.later;
  if (times.frames === 2) return `${frames}: ${first}, then ${formatDuration(meanNs)}`;
  const range = `${formatDuration(minNs)} to ${formatDuration(maxNs)}`;
  return `${frames}: the first ${first}, then ${formatDuration(meanNs)} on average (${range})`;
}

/** Percentiles, what holds the frames up, and the worst hitches. */
export function formatFrameStatistics(times: FrameTimes | undefined, paint: Paint): string[] {
  if (!times?.later) return [];
  const { medianNs, p95Ns, p99Ns, bound, hitches, hitchCount } = times.later;
  const lines: string[] = [];
  if (times.frames > MIN_FRAMES_FOR_PERCENTILES) {
    lines.push(`median ${formatDuration(medianNs)}, p95 ${formatDuration(p95Ns)}, p99 ${formatDuration(p99Ns)}`);
  }
  const load = describeLoad(times.later);
  if (load) lines.push(bound ? `${paint("bold", describeBound(times.later) ?? "")}: ${load}` : load);
  if (hitchCount > 0) {
    const shown = hitches.slice(0, MAX_SHOWN_HITCHES);
    lines.push(
      `${paint("yellow", counted(hitchCount, "hitch"))}${hitchCount > shown.length ? ", the longest" : ""}:`,
      ...indent(
        shown.map((hitch) => `frame ${hitch.frame}, ${formatDuration(hitch.durationNs)}: ${describeHitch(hitch)}`),
      ),
    );
  }
  return indent(lines);
}

export function formatFrameContents({ groups, otherFrames, unframed }: FrameContents): string[] {
  const rows = groups.slice(0, MAX_SHOWN_GROUPS).map((group) => ({ frames: group.frames, text: describe(group) }));
  const hiddenFrames = groups.slice(MAX_SHOWN_GROUPS).reduce((sum, { frames }) => sum + frames, otherFrames);
  if (hiddenFrames > 0) rows.push({ frames: hiddenFrames, text: "other content" });

  const width = Math.max(0, ...rows.map(({ frames }) => formatCount(frames).length));
  const lines = rows.map(({ frames, text }) => `${formatCount(frames).padStart(width)} × ${text}`);
  if (unframed) lines.push(`${rows.length > 0 ? "after the last frame" : "in all"}: ${describe(unframed)}`);
  return indent(lines);
}

function describe({ workloads, draws }: Content): string {
  const parts = WORKLOAD_TYPES.flatMap((type) => {
    const count = workloads[type];
    if (count === undefined) return [];
    return [counted(count, typeNoun(type)), ...(type === "renderpass" ? [counted(draws, "draw")] : [])];
  });
  return parts.join(", ") || "no recorded work";
}
