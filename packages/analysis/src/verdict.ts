import type { FrameStatistics } from "./stages/frame-times";
import { hasCrashed, type ProcessSummary } from "./summarize";
import { crashTitle } from "./text/describe-crash";
import { describeCost, describePlace } from "./text/describe-finding";
import { describeBound, describeHitch, describeLoad } from "./text/describe-frames";
import { counted, formatDuration } from "./text/words";

export interface Verdict {
  tone: "bad" | "warning" | "good";
  /** The one thing to know. */
  headline: string;
  /** Whole sentences, the weightiest first. */
  details: string[];
}

/** A process in a few sentences: a crash, else errors, else how fast it ran and why. */
export function verdictOf(process: ProcessSummary): Verdict {
  const { findings, frameTimes, crashes } = process;
  const errors = describeErrors(process);
  const [crash] = crashes;
  if (crash && hasCrashed(process)) {
    const details = sentences(crash.verdict, errors && `The layers also found ${errors}`);
    return { tone: "bad", headline: crashTitle(crash), details };
  }

  const later = frameTimes?.later;
  const pace =
    later &&
    [`${formatDuration(later.medianNs)} a frame`, describeBound(later)?.replace(/^Display/, "display")]
      .filter(Boolean)
      .join(", ");
  const advice = [later && describeHitches(later), describeCostliest(process)];
  if (errors) return { tone: "bad", headline: errors, details: sentences(pace && `It runs at ${pace}`, ...advice) };
  const hasFaults = later?.hitchCount || findings.some(({ severity }) => severity !== "info");
  return {
    tone: hasFaults ? "warning" : "good",
    headline: pace ?? (findings.length > 0 ? counted(findings.length, "finding") : "No findings"),
    details: sentences(later && describeLoad(later), ...advice),
  };
}

function describeErrors({ findings }: ProcessSummary): string | undefined {
  const errors = findings.filter(({ severity }) => severity === "error");
  const place = errors.every(({ id }) => id.startsWith("STRATA-shader-")) ? "shaders" : "the use of Vulkan";
  return errors.length > 0 ? `${counted(errors.length, "error")} in ${place}` : undefined;
}

function describeHitches({ hitches: [hitch], hitchCount }: FrameStatistics): string | undefined {
  const which = hitchCount > 1 ? `The longest of ${counted(hitchCount, "hitch")}` : "The one hitch";
  return hitch && `${which} is frame ${hitch.frame}, at ${formatDuration(hitch.durationNs)}: ${describeHitch(hitch)}`;
}

function describeCostliest({ findings, frameTimes }: ProcessSummary): string | undefined {
  const costliest = findings.find(({ severity, cost }) => severity === "performance" && cost);
  const cost = costliest && describeCost(costliest, frameTimes?.frames ?? 0);
  const place = costliest?.places[0];
  return cost && `The costliest advice is ${costliest.id}: ${cost}${place ? `, inside ${describePlace(place)}` : ""}`;
}

function sentences(...texts: (string | undefined)[]): string[] {
  return texts.flatMap((text) => (text ? [text.replace(/^a /, "A ").replace(/\.?$/, ".")] : []));
}
