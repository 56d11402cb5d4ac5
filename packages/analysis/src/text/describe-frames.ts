import type { Bound } from "../stages/frame-profiles";
import type { FrameStatistics, Hitch } from "../stages/frame-times";
import type { WorkloadType } from "../stages/workload-types";
import { formatDuration, formatShare, quoteLabels } from "./words";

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

export const BOUND_NAMES: Record<Bound, string> = { gpu: "GPU-bound", cpu: "CPU-bound", display: "Display-bound" };

/** "GPU-bound in 97% of frames". */
export function describeBound({ bound, framesBound }: FrameStatistics): string | undefined {
  if (!bound) return undefined;
  const share = framesBound[bound] / (framesBound.gpu + framesBound.cpu + framesBound.display);
  return share === 1 ? BOUND_NAMES[bound] : `${BOUND_NAMES[bound]} in ${formatShare(share)} of frames`;
}

/** How the usual frame's time is spent, as far as that was measured. */
export function describeLoad({ medians, medianNs }: FrameStatistics): string | undefined {
  const { gpuNs, cpuNs, gpuWaitNs = 0, displayWaitNs = 0 } = medians;
  const parts = [
    gpuNs !== undefined && `${formatDuration(gpuNs)} of GPU work`,
    cpuNs !== undefined && `${formatDuration(cpuNs)} of CPU work`,
    gpuWaitNs > medianNs / 100 && `${formatDuration(gpuWaitNs)} waiting for the GPU`,
    displayWaitNs > medianNs / 100 && `${formatDuration(displayWaitNs)} in present and acquire`,
  ].filter(Boolean);
  return parts.length > 0 ? `a median frame has ${parts.join(", ")}` : undefined;
}

export function describeHitch(hitch: Hitch): string {
  const { running, cpuNs = 0 } = hitch;
  const { longest, gpuNs = 0 } = running ?? {};
  const work = running?.frame === hitch.frame ? "GPU work" : `the GPU work of frame ${running?.frame}`;
  switch (hitch.cause) {
    case "pipelines":
      return `creating pipelines took ${formatDuration(hitch.pipelineNs)}`;
    case "profiling":
      return `${work} took ${formatDuration(gpuNs)}, while the profile layer sampled it`;
    case "gpu_work": {
      const name = longest?.labels.length ? quoteLabels(longest.labels) : `one ${typeNoun(longest?.type ?? "unknown")}`;
      return `${work} took ${formatDuration(gpuNs)}, with ${formatDuration(longest?.gpuNs ?? 0)} in ${name}`;
    }
    case "gpu_wait":
      return `it waited ${formatDuration(hitch.gpuWaitNs)} for the GPU`;
    case "display":
      return `present and acquire took ${formatDuration(hitch.displayWaitNs)}`;
    case "cpu":
      return `CPU work took ${formatDuration(cpuNs)}`;
    case "unknown":
      return "the capture does not show why";
  }
}
