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
  const countOf = (severity: string): number => findings.filter((group) => group.severity === severity).length;
  const [errors, warnings, advice] = [countOf("error"), countOf("warning"), countOf("performance")];
  const later = frameTimes?.later;
  const pace = later && [`${formatDuration(later.medianNs)} a frame`, describeBound(later)].filter(Boolean).join(", ");

  const crash = hasCrashed(process) ? crashes[0] : undefined;
  const headlines = [
    crash && crashTitle(crash),
    errors > 0 && `${counted(errors, "error")} in the use of Vulkan`,
    pace,
  ];
  const [headline = findings.length > 0 ? counted(findings.length, "finding") : "No findings", ...others] =
    headlines.filter((text) => typeof text === "string");

  const details = [crash?.verdict, ...others, later && describeLoad(later)];
  const hitch = later?.hitches[0];
  if (hitch) {
    const which = later.hitchCount > 1 ? `The longest of ${counted(later.hitchCount, "hitch")}` : "The one hitch";
    details.push(`${which} is frame ${hitch.frame}, at ${formatDuration(hitch.durationNs)}: ${describeHitch(hitch)}`);
  }
  const costliest = findings.find(({ severity, cost }) => severity === "performance" && cost);
  const cost = costliest && describeCost(costliest, frameTimes?.frames ?? 0);
  if (cost) {
    const [place] = costliest.places;
    details.push(
      `The costliest advice is ${costliest.id}, with ${cost}${place ? ` inside ${describePlace(place)}` : ""}`,
    );
  }
  return {
    tone: crash || errors > 0 ? "bad" : warnings + advice > 0 || hitch ? "warning" : "good",
    headline,
    details: details.flatMap((text) => (text ? [asSentence(text)] : [])),
  };
}

function asSentence(text: string): string {
  return text.replace(/^a /, "A ").replace(/\.?$/, ".");
}
