import type { Content, FrameContents } from "../stages/frame-contents";
import type { FrameTimes } from "../stages/frame-times";
import { WORKLOAD_TYPES, type WorkloadType } from "../stages/workload-types";
import type { Paint } from "./style";
import { counted, formatCount, formatDuration, indent } from "./words";

const MAX_SHOWN_GROUPS = 5;

const TYPE_NOUNS: Partial<Record<WorkloadType, string>> = {
  renderpass: "render pass",
  compute: "compute dispatch",
  tracerays: "ray-tracing dispatch",
  image_transfer: "image transfer",
  buffer_transfer: "buffer transfer",
  as_build: "acceleration-structure build",
  as_transfer: "acceleration-structure transfer",
};

export function typeNoun(type: WorkloadType): string {
  return TYPE_NOUNS[type] ?? `${type} workload`;
}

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
